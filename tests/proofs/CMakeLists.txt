# These skip unless `./run prove` gives them the model, which takes Coq to build.
splinecert_test(ties SLOW SOURCES bits_test.cpp fractions_test.cpp LIBRARIES splinecert_internals)
set_tests_properties(ties PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")
