splinecert_test(fast SOURCES derivatives_test.cpp design_test.cpp environment_test.cpp evaluate_test.cpp
                operations_test.cpp paths_test.cpp pieces_test.cpp rounded_test.cpp LIBRARIES splinecert_internals)
target_include_directories(fast_test PRIVATE ${PROJECT_SOURCE_DIR}/fast/src)
splinecert_test(periodic SOURCES outside_rules_test.cpp periodic_test.cpp LIBRARIES splinecert::reference splinecert::rounded)
splinecert_test(campaign_paths SLOW SOURCES campaign_test.cpp LIBRARIES splinecert_internals)
target_include_directories(campaign_paths_test PRIVATE ${PROJECT_SOURCE_DIR}/fast/src)
splinecert_test(allocation SOURCES allocation_test.cpp LIBRARIES splinecert_internals)
add_subdirectory(eight_lanes)
