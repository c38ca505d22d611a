find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_subdirectory(formats)

# In the order of the help. NAME.cpp defines NAME_command(); see command.hpp.
set(subcommands
  eval
  adapter
  certify
  check
  replay
  suite
  vectors

  convert
  transform
  compare
  range
  roots
  pieces
  matrix
  study
  gate
  merge
)

list(TRANSFORM subcommands APPEND .cpp OUTPUT_VARIABLE subcommand_sources)
list(TRANSFORM subcommands REPLACE "(.+)" "SPLINECERT_SUBCOMMAND(\\1)\n" OUTPUT_VARIABLE subcommand_lines)
string(JOIN "" subcommand_lines ${subcommand_lines})
file(CONFIGURE OUTPUT subcommands.inc CONTENT "${subcommand_lines}")

# The adapters that `splinecert adapter` prints are compiled in.
set(template_lines "")
foreach(extension py cpp R js jl m)
  file(READ templates/adapter.${extension} text)
  string(APPEND template_lines "{\"${extension}\", R\"adapter(${text})adapter\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS templates/adapter.${extension})
endforeach()
file(CONFIGURE OUTPUT templates.inc CONTENT "@template_lines@" @ONLY)

add_executable(splinecert_cli
  ${subcommand_sources}
  adapters.cpp
  command.cpp
  command_line.cpp
  gmp_memory.cpp
  main.cpp
  progress.cpp
  spline_options.cpp
  subjects.cpp
  table_check.cpp
  whole_domain.cpp
)
target_link_libraries(splinecert_cli PRIVATE
  CLI11::CLI11
  fmt::fmt
  splinecert::certified
  splinecert::formats
  splinecert::properties
  splinecert::reports
  splinecert::rounded
)
set_target_properties(splinecert_cli PROPERTIES
  OUTPUT_NAME splinecert RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(splinecert_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
splinecert_compile_options(splinecert_cli)
# These are compiled as one, so that Boost's headers are parsed once.
set_target_properties(splinecert_cli PROPERTIES UNITY_BUILD ${SPLINECERT_UNITY} UNITY_BUILD_MODE GROUP)
set_source_files_properties(compare.cpp matrix.cpp pieces.cpp range.cpp roots.cpp whole_domain.cpp
                            PROPERTIES UNITY_GROUP whole_domain)
# The libraries do the work, so more optimisation would only lengthen the build.
target_compile_options(splinecert_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(gmp_memory.cpp PROPERTIES COMPILE_OPTIONS -O2)
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS SPLINECERT_VERSION="${PROJECT_VERSION}")

# Never built with the rest; it lets clang-tidy see the template.
if(SPLINECERT_TESTS)
  add_executable(adapter_template EXCLUDE_FROM_ALL templates/adapter.cpp)
  target_compile_features(adapter_template PRIVATE cxx_std_20)
endif()
