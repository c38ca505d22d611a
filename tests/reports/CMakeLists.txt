splinecert_test(reports
  SOURCES algorithms_test.cpp files_test.cpp gate_test.cpp output_test.cpp plot_test.cpp render_test.cpp
  LIBRARIES splinecert::reports)
