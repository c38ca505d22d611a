# These sources compile and pass against release 1.0.0. A change that needs one of them edited breaks users' programs.
splinecert_test(released SOURCES fast_test.cpp properties_test.cpp reference_test.cpp
                LIBRARIES splinecert::properties splinecert::rounded)

# The C++ examples of release 1.1.0, which link the library as that release told them to.
foreach(name certify evaluate properties)
  add_executable(released_${name} 1.1.0/examples/${name}.cpp)
  target_link_libraries(released_${name} PRIVATE splinecert::properties GTest::gtest_main)
  target_compile_options(released_${name} PRIVATE -O0)
  add_test(NAME released_${name} COMMAND released_${name})
  set_tests_properties(released_${name} PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endforeach()
