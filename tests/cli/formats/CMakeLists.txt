splinecert_test(formats
  SOURCES cad_test.cpp digits_test.cpp json_test.cpp number_test.cpp table_test.cpp text_test.cpp
  LIBRARIES splinecert::formats)
