# The fast engine links nothing of the reference, and so cannot see its headers.
find_package(hwy REQUIRED)
find_package(Threads REQUIRED)

# The kernels keep vectors in arrays, which the scalable targets do not allow; and the other targets that are
# left out would add to the build without being any quicker than their neighbours.
set(SPLINECERT_HIGHWAY_OPTIONS
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Every ARM64 has NEON. Its variants with AES or BF16 add nothing for doubles, and under them GCC cannot compile the
# implicit constructor of a struct of vectors.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  list(APPEND SPLINECERT_HIGHWAY_OPTIONS HWY_COMPILE_ONLY_STATIC)
endif()

# Highway compiles each of these once for each instruction set, so they stay out of the batches.
set(kernels basis.cpp component_kernel.cpp copy_kernel.cpp cubic_kernel.cpp curve_kernel.cpp design_kernel.cpp
    grid_kernel.cpp jet_kernel.cpp piece_kernel.cpp pieces.cpp simd.cpp tensor_kernel.cpp wrap_kernel.cpp)
list(TRANSFORM kernels PREPEND src/kernels/)

splinecert_library(fast ${kernels}
  src/arguments.cpp src/axis.cpp src/basis.cpp src/careful.cpp src/change_basis.cpp src/derivative_set.cpp src/derivatives.cpp
  src/design.cpp src/differences.cpp src/evaluate.cpp src/evaluator.cpp src/grid.cpp
  src/kernels/binned_kernel.cpp src/kernels/jet.cpp src/kernels/single_kernel.cpp src/parallel.cpp src/paths.cpp
  src/periodic.cpp src/spline.cpp)
add_subdirectory(src/transform)
target_include_directories(splinecert_fast PRIVATE src)
target_compile_definitions(splinecert_fast PRIVATE ${SPLINECERT_HIGHWAY_OPTIONS})
target_link_libraries(splinecert_fast PRIVATE hwy::hwy ${CMAKE_THREAD_LIBS_INIT})
# GCC cannot see that a loop over a degree, which is never negative, fills its array.
target_compile_options(splinecert_fast PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
splinecert_batch_sources(splinecert_fast 8)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(NOT SPLINECERT_FAST_ONLY)
  add_subdirectory(rounded)
endif()
