find_package(GTest REQUIRED)

# splinecert_test(NAME SOURCES ... LIBRARIES ...) makes one GoogleTest program, which is one CTest test.
function(splinecert_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_test ${test_SOURCES})
  splinecert_compile_options(${name}_test)
  splinecert_batch_sources(${name}_test 8)
  # The libraries do the work; unoptimised test bodies compile several times sooner.
  target_compile_options(${name}_test PRIVATE -O0)
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name}_test PRIVATE SPLINECERT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_test PRIVATE ${test_LIBRARIES} GTest::gtest_main)
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
endfunction()

# For the tests that use the generators and the laws themselves.
find_package(rapidcheck REQUIRED)
add_library(splinecert_internals INTERFACE)
target_include_directories(splinecert_internals INTERFACE ${PROJECT_SOURCE_DIR}/properties)
target_link_libraries(splinecert_internals INTERFACE splinecert::properties rapidcheck)

add_subdirectory(reference)
add_subdirectory(fast)
add_subdirectory(properties)
add_subdirectory(cli/formats)
add_subdirectory(reports)
