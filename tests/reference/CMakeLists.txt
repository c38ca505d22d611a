find_package(nlohmann_json REQUIRED)

splinecert_test(reference SOURCES batch_test.cpp hard_cases_test.cpp number_test.cpp vectors_test.cpp
                LIBRARIES splinecert_internals nlohmann_json::nlohmann_json)
splinecert_test(transform SOURCES environment_test.cpp fast_removal_test.cpp removal_test.cpp LIBRARIES splinecert_internals)
splinecert_test(digits SOURCES digits_test.cpp LIBRARIES splinecert::fast splinecert::reference)
