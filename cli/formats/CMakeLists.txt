# The readers of spline files and tables. Only the command and the Python package use them, so they are not installed.
splinecert_library(formats
  src/draft.cpp src/geomdl.cpp src/iges.cpp src/json.cpp src/json_fields.cpp src/periodic.cpp src/splines.cpp src/step.cpp
  src/step_syntax.cpp src/tck.cpp
  src/digits.cpp src/foreign.cpp src/input.cpp src/npy.cpp src/number.cpp src/table.cpp
  src/text_columns.cpp src/text_columns.cpp src/text_header.cpp src/text_layout.cpp src/text_table.cpp
  src/exact.cpp)
target_link_libraries(splinecert_formats PUBLIC splinecert_internal)
target_link_libraries(splinecert_formats PRIVATE $<TARGET_NAME_IF_EXISTS:FastFloat::fast_float>)
target_compile_options(splinecert_formats PRIVATE $<$<CONFIG:Release>:-O2>)
splinecert_batch_sources(splinecert_formats 8)
set_source_files_properties(src/exact.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
