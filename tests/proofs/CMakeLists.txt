# These skip unless `./run prove` gives them the model, which takes Coq to build.
splinecert_test(ties SLOW SOURCES bits_test.cpp forms_test.cpp fractions_test.cpp kernels_test.cpp tolerance_test.cpp
                LIBRARIES splinecert_internals splinecert::certified)
target_include_directories(ties_test PRIVATE ${PROJECT_SOURCE_DIR}/fast/src ${PROJECT_SOURCE_DIR}/reference/certified)
set_tests_properties(ties PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED")
