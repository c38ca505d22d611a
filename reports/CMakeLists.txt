# Internal to the command: neither installed nor exported.
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

splinecert_library(reports
  src/case_plot.cpp src/findings.cpp src/gate.cpp src/html.cpp src/json.cpp src/junit.cpp src/markdown.cpp
  src/matrix.cpp src/output.cpp src/page.cpp src/plot.cpp src/read_json.cpp src/scale.cpp src/terminal.cpp
  src/text.cpp src/write_json.cpp
  src/studies/condition.cpp src/studies/insertion.cpp src/studies/method.cpp src/studies/precision.cpp
  src/studies/sample.cpp src/studies/search.cpp src/studies/spline.cpp src/studies/study.cpp
  src/studies/sweeps.cpp)
target_link_libraries(splinecert_reports PUBLIC splinecert::properties
                      PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
# Formatting text takes no time to speak of, so more optimisation would only lengthen the build.
target_compile_options(splinecert_reports PRIVATE $<$<CONFIG:Release>:-O1>)
splinecert_batch_sources(splinecert_reports 16)
# The studies share certify's rule for what a subject may be sent, which is in no public header.
target_include_directories(splinecert_reports PRIVATE ${PROJECT_SOURCE_DIR}/properties)
