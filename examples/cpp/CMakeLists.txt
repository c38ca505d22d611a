# A project that uses an installed splinecert:  cmake -S . -B build && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.22)
project(splinecert_examples LANGUAGES CXX)
enable_testing()

if(NOT TARGET splinecert::fast)  # it is there already under add_subdirectory or FetchContent
  find_package(splinecert 1.0 REQUIRED COMPONENTS fast OPTIONAL_COMPONENTS properties)
endif()

add_executable(evaluate evaluate.cpp)
target_link_libraries(evaluate PRIVATE splinecert::fast)
add_test(NAME example_evaluate COMMAND evaluate)
set_tests_properties(example_evaluate PROPERTIES PASS_REGULAR_EXPRESSION
  "s\\(0\\) = 2, slope -6\ns\\(2\\) = 1.83333, slope 0.333333\ns\\(4\\) = 5, slope 10\n")

if(TARGET splinecert::properties)
  find_package(GTest REQUIRED)
  add_executable(certify certify.cpp)
  target_link_libraries(certify PRIVATE splinecert::properties GTest::gtest_main)
  add_test(NAME example_certify COMMAND certify)

  add_executable(properties properties.cpp)
  target_link_libraries(properties PRIVATE splinecert::properties)
  add_test(NAME example_properties COMMAND properties)
  set_tests_properties(example_properties PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endif()
