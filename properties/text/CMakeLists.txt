# Unicode and JSON, for the certifier, the reports and the readers of files. These headers are not installed.
find_package(Iconv REQUIRED)

target_sources(splinecert_properties PRIVATE json_field.cpp json_tree.cpp printable.cpp unicode.cpp)
target_link_libraries(splinecert_properties PRIVATE Iconv::Iconv)
