# The readers of spline files and tables. Only the command uses them, so they are not installed.
splinecert_library(formats src/printable.cpp)
target_link_libraries(splinecert_formats PUBLIC splinecert::properties PRIVATE fmt::fmt)
