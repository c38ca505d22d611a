add_library(textbook STATIC faulty_subjects.cpp sound_subjects.cpp)
splinecert_compile_options(textbook)
splinecert_batch_sources(textbook 2)
target_compile_options(textbook PRIVATE $<$<CONFIG:Release>:-O1>)
target_include_directories(textbook PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(textbook PUBLIC splinecert::properties)

splinecert_test(properties SOURCES campaign_test.cpp laws_test.cpp LIBRARIES splinecert_internals textbook)
splinecert_test(certifier SLOW SOURCES certifier_test.cpp LIBRARIES textbook)
