find_package(GTest REQUIRED)

# splinecert_test(NAME [SLOW] SOURCES ... LIBRARIES ...) makes one GoogleTest program, which is one CTest test.
# All but the slow ones are labelled `quick`, and .ci/run runs those under the sanitizers too.
add_custom_target(quick_tests)
function(splinecert_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "SLOW" "" "SOURCES;LIBRARIES")
  add_executable(${name}_test ${test_SOURCES})
  splinecert_compile_options(${name}_test)
  splinecert_batch_sources(${name}_test 8)
  # The libraries do the work; unoptimised test bodies compile several times sooner.
  target_compile_options(${name}_test PRIVATE -O0)
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name}_test PRIVATE SPLINECERT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_test PRIVATE ${test_LIBRARIES} GTest::gtest_main)
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
  if(test_SLOW)
    set_tests_properties(${name} PROPERTIES COST 100)  # so that it starts first
  else()
    set_tests_properties(${name} PROPERTIES LABELS quick)
    add_dependencies(quick_tests ${name}_test)
  endif()
endfunction()

# For the tests that use the generators and the laws themselves.
find_package(rapidcheck REQUIRED)
add_library(splinecert_internals INTERFACE)
target_include_directories(splinecert_internals INTERFACE ${PROJECT_SOURCE_DIR}/properties)
target_link_libraries(splinecert_internals INTERFACE splinecert_internal rapidcheck)

add_subdirectory(reference)
add_subdirectory(certified)
add_subdirectory(proofs)
add_subdirectory(fast)
add_subdirectory(properties)
add_subdirectory(suite)
add_subdirectory(cli/formats)
add_subdirectory(reports)
add_subdirectory(released)

# The command, the pages, the adapters and the Python package are tested from outside, with pytest.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
set(pytest_folders cli reports adapters suite)
if(SPLINECERT_PYTHON_PACKAGE)
  list(APPEND pytest_folders python released)
endif()
foreach(folder IN LISTS pytest_folders)
  add_test(NAME pytest_${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${Python_EXECUTABLE} -B -m pytest --quiet -p no:cacheprovider tests/${folder})
  set_tests_properties(pytest_${folder} PROPERTIES ENVIRONMENT SPLINECERT=$<TARGET_FILE:splinecert_cli>)
endforeach()
