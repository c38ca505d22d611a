# Internal to the command: neither installed nor exported.
find_package(fmt REQUIRED)

splinecert_library(reports
  src/case_plot.cpp src/distance_plot.cpp src/error_plot.cpp src/findings.cpp src/html.cpp src/json_parts.cpp src/junit.cpp src/markdown.cpp
  src/matrix.cpp src/output.cpp src/page.cpp src/plot.cpp src/read_json.cpp src/scale.cpp src/suite_text.cpp src/terminal.cpp
  src/text.cpp src/triage.cpp src/write_json.cpp
  src/gate/baseline.cpp src/gate/by_check.cpp src/gate/common.cpp src/gate/pooled.cpp
  src/studies/basis.cpp src/studies/chebyshev.cpp src/studies/problem.cpp src/studies/textbook.cpp
  src/studies/condition.cpp src/studies/insertion.cpp src/studies/method.cpp src/studies/precision.cpp
  src/studies/sample.cpp src/studies/search.cpp src/studies/spline.cpp src/studies/study.cpp
  src/studies/sweeps.cpp src/studies/target.cpp)
target_link_libraries(splinecert_reports PUBLIC splinecert_internal)
# Formatting text takes no time to speak of, so more optimisation would only lengthen the build.
target_compile_options(splinecert_reports PRIVATE $<$<CONFIG:Release>:-O1>)
splinecert_batch_sources(splinecert_reports 16)
target_include_directories(splinecert_reports PRIVATE src)
