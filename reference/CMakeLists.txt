# The reference links nothing of the fast engine, and so cannot see its headers.
find_package(Multiprecision REQUIRED)

# These stand beside the plain recurrence, and are tested equal to it.
set(batch_paths src/balls.cpp src/batch.cpp src/decimal_writer.cpp src/digits.cpp)

splinecert_library(reference
  src/axis.cpp src/calculus.cpp src/change_basis.cpp src/domain.cpp src/evaluate.cpp src/integrate.cpp src/number.cpp
  src/periodic.cpp src/pieces.cpp src/polynomial.cpp src/refinement.cpp src/removal.cpp src/scales.cpp src/spline.cpp
  ${batch_paths})
target_link_libraries(splinecert_reference PUBLIC Multiprecision::Multiprecision)
# The time goes to GMP, so more optimisation would only lengthen the build.
target_compile_options(splinecert_reference PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(splinecert_reference PROPERTIES UNITY_BUILD ${SPLINECERT_UNITY} UNITY_BUILD_MODE GROUP)
get_target_property(sources splinecert_reference SOURCES)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP plain)
set_source_files_properties(${batch_paths} PROPERTIES UNITY_GROUP batch)
