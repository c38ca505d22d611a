# The extension links the engines only: RapidCheck's archive cannot go into a shared object, so the package
# certifies by running the command.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET HINTS ${nanobind_folder})
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "${Python_EXECUTABLE} has no nanobind; `pip install nanobind`, or set Python_EXECUTABLE")
endif()

nanobind_add_module(splinecert_python NB_SUPPRESS_WARNINGS src/exact.cpp src/module.cpp)
splinecert_compile_options(splinecert_python)
target_compile_definitions(splinecert_python PRIVATE SPLINECERT_VERSION="${PROJECT_VERSION}")
target_link_libraries(splinecert_python PRIVATE splinecert::reference splinecert::rounded)
set(package ${CMAKE_CURRENT_BINARY_DIR}/splinecert)
set_target_properties(splinecert_python PROPERTIES OUTPUT_NAME _engines LIBRARY_OUTPUT_DIRECTORY ${package})
add_dependencies(splinecert_python splinecert_cli)

if(SKBUILD)
  install(TARGETS splinecert_python DESTINATION splinecert)
  splinecert_install_command(splinecert)
else()
  # Links complete the package, so that PYTHONPATH=build/python imports it.
  file(MAKE_DIRECTORY ${package}/bin)
  file(CREATE_LINK ../../../splinecert ${package}/bin/splinecert SYMBOLIC)
  file(GLOB sources CONFIGURE_DEPENDS splinecert/*.py splinecert/*.pyi splinecert/py.typed)
  foreach(source IN LISTS sources)
    cmake_path(GET source FILENAME name)
    file(CREATE_LINK ${source} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
