find_package(fmt REQUIRED)

splinecert_library(properties src/exact.cpp src/fast.cpp src/json_text.cpp src/spline_data.cpp)
target_link_libraries(splinecert_properties PUBLIC splinecert::fast splinecert::rounded splinecert::reference PRIVATE fmt::fmt)

add_subdirectory(adapters)
