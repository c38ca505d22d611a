splinecert_test(reports
  SOURCES algorithms_test.cpp files_test.cpp gate_test.cpp known_test.cpp margin_test.cpp output_test.cpp
          plot_test.cpp render_test.cpp triage_test.cpp
  LIBRARIES splinecert::reports)
splinecert_test(real_gate SLOW SOURCES real_gate_test.cpp LIBRARIES splinecert::reports)
