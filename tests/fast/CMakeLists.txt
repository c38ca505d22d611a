splinecert_test(fast SOURCES evaluate_test.cpp operations_test.cpp rounded_test.cpp LIBRARIES splinecert_internals)
