# The one bridge between the engines.
splinecert_library(rounded src/evaluate.cpp src/exact.cpp src/kernel.cpp src/settle.cpp)
target_include_directories(splinecert_rounded PRIVATE src ../src)
target_compile_definitions(splinecert_rounded PRIVATE ${SPLINECERT_HIGHWAY_OPTIONS})
target_link_libraries(splinecert_rounded PUBLIC splinecert::fast PRIVATE splinecert::reference hwy::hwy)
# GCC cannot see that the recursion over the axes stops at the last one, nor that a loop over a degree fills its array.
target_compile_options(splinecert_rounded PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-maybe-uninitialized>")
