splinecert_test(fast SOURCES derivatives_test.cpp design_test.cpp environment_test.cpp evaluate_test.cpp
                operations_test.cpp pieces_test.cpp rounded_test.cpp LIBRARIES splinecert_internals)
splinecert_test(allocation SOURCES allocation_test.cpp LIBRARIES splinecert_internals)
