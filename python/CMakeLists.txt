# The extension links the engines only: RapidCheck's archive cannot go into a shared object, so the package
# certifies by running the command.
# From Python 3.12 on, the extension is built on the stable ABI if CMake or scikit-build-core can find that.
set(stable_abi ${SKBUILD_SABI_COMPONENT})
if(NOT SKBUILD AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.26)
  set(stable_abi OPTIONAL_COMPONENTS Development.SABIModule)
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${stable_abi})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET HINTS ${nanobind_folder})
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "${Python_EXECUTABLE} has no nanobind; `pip install nanobind`, or set Python_EXECUTABLE")
endif()

file(GLOB bindings CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(splinecert_python STABLE_ABI NB_SUPPRESS_WARNINGS ${bindings})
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
