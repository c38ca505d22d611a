# Answers for a whole domain. Like the reference, it links nothing of the fast engine.
splinecert_library(certified
  src/cells.cpp src/compare.cpp src/form.cpp src/isolate.cpp src/matrix.cpp src/maximum.cpp src/patches.cpp
  src/pieces.cpp src/range.cpp src/roots.cpp src/rounding.cpp src/simple_roots.cpp src/spline.cpp)
target_link_libraries(splinecert_certified PUBLIC splinecert::reference)
target_compile_options(splinecert_certified PRIVATE $<$<CONFIG:Release>:-O2>)
# GCC cannot see that a small_vector is copied from its own storage only when it fits there.
target_compile_options(splinecert_certified PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
splinecert_batch_sources(splinecert_certified 13)
