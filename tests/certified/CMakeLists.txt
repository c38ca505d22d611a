splinecert_test(certified SOURCES ball_test.cpp matrix_test.cpp maximum_test.cpp roots_test.cpp
                LIBRARIES splinecert::certified)
target_include_directories(certified_test PRIVATE ${PROJECT_SOURCE_DIR}/reference/certified)
