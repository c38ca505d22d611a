# The reference links nothing of the fast engine, and so cannot see its headers.
find_package(Multiprecision REQUIRED)

splinecert_library(reference
  src/axis.cpp src/batch.cpp src/calculus.cpp src/digits.cpp src/domain.cpp src/evaluate.cpp src/integrate.cpp
  src/number.cpp src/pieces.cpp src/polynomial.cpp src/refinement.cpp src/removal.cpp src/scales.cpp
  src/spline.cpp)
target_link_libraries(splinecert_reference PUBLIC Multiprecision::Multiprecision)
# The time goes to GMP, so more optimisation would only lengthen the build.
target_compile_options(splinecert_reference PRIVATE $<$<CONFIG:Release>:-O1>)
splinecert_batch_sources(splinecert_reference 7)
