# Both engines once more, on the stand-in for Highway in hwy/. Their namespace is renamed, so that one program holds both.
set(sources results.cpp)
foreach(engine splinecert_fast splinecert_rounded)
  get_target_property(folder ${engine} SOURCE_DIR)
  get_target_property(files ${engine} SOURCES)
  list(FILTER files EXCLUDE REGEX "src/transform/|src/kernels/simd.cpp")
  list(TRANSFORM files PREPEND ${folder}/)
  list(APPEND sources ${files})
endforeach()

add_library(eight_lane_engines STATIC ${sources})
splinecert_compile_options(eight_lane_engines)
splinecert_batch_sources(eight_lane_engines 16)
target_compile_options(eight_lane_engines PRIVATE -O0)
target_compile_definitions(eight_lane_engines PRIVATE fast=fast_on_eight_lanes SPLINECERT_RESULTS=results_on_eight_lanes)
target_include_directories(eight_lane_engines PRIVATE . ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/fast/src
                           ${PROJECT_SOURCE_DIR}/properties/include)
find_package(hwy REQUIRED)
target_link_libraries(eight_lane_engines PRIVATE splinecert::reference splinecert::rounded hwy::hwy)
set_target_properties(eight_lane_engines PROPERTIES EXPORT_COMPILE_COMMANDS OFF)  # the linter has seen these files

splinecert_test(eight_lanes SOURCES eight_lanes_test.cpp results.cpp LIBRARIES eight_lane_engines splinecert_internals)
target_compile_definitions(eight_lanes_test PRIVATE SPLINECERT_RESULTS=results_on_highway)
