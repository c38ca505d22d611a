# What reports/, cli/ and python/ may use of the certifier besides its public headers. None of it is installed.
find_package(Iconv REQUIRED)
add_library(splinecert_internal INTERFACE)
target_include_directories(splinecert_internal INTERFACE .)
target_link_libraries(splinecert_internal INTERFACE splinecert::properties fmt::fmt)

set(text text/json_read.cpp text/json_text.cpp text/json_tree.cpp text/printable.cpp text/unicode.cpp)
target_sources(splinecert_properties PRIVATE ${text})
set_source_files_properties(${text} TARGET_DIRECTORY splinecert_properties PROPERTIES UNITY_GROUP text)
target_include_directories(splinecert_properties PRIVATE .)
target_link_libraries(splinecert_properties PRIVATE Iconv::Iconv)
