add_executable(answer_cases answer_cases.cpp)
splinecert_compile_options(answer_cases)
target_link_libraries(answer_cases PRIVATE splinecert_internals)

splinecert_test(suite SLOW SOURCES answers_test.cpp catching_test.cpp LIBRARIES planting textbook)
splinecert_test(expectations SLOW SOURCES expectations_test.cpp LIBRARIES planting)
