# The adapters ship as source. The command finds them beside itself and compiles a C++ one on first use, so
# that nothing we distribute links another library, and a library may be installed after us.
file(GLOB adapter_files CONFIGURE_DEPENDS *.py *.R *.hpp *.cpp)
foreach(file IN LISTS adapter_files)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${PROJECT_BINARY_DIR}/share/splinecert/adapters/${name} COPYONLY)
endforeach()
set(SPLINECERT_ADAPTER_FILES ${adapter_files} CACHE INTERNAL "What is installed with the command")

# `splinecert_adapters` is not built by default. It puts the adapters whose libraries are installed in the
# compile database, for clang-tidy, and compiles them with the project's warnings.
if(PROJECT_IS_TOP_LEVEL)
  add_library(splinecert_adapters OBJECT EXCLUDE_FROM_ALL protocol.cpp script.cpp)
  splinecert_compile_options(splinecert_adapters)
  function(splinecert_check_adapter name header)
    find_path(SPLINECERT_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${ARGN})
    mark_as_advanced(SPLINECERT_${name}_INCLUDE_DIR)
    if(SPLINECERT_${name}_INCLUDE_DIR)
      target_sources(splinecert_adapters PRIVATE ${name}_adapter.cpp)
      target_include_directories(splinecert_adapters SYSTEM PRIVATE ${SPLINECERT_${name}_INCLUDE_DIR})
    endif()
  endfunction()
  splinecert_check_adapter(gsl gsl/gsl_bspline.h)
  splinecert_check_adapter(eigen unsupported/Eigen/Splines eigen3)
  splinecert_check_adapter(boost boost/math/special_functions/cardinal_b_spline.hpp)
  splinecert_check_adapter(occt Geom_BSplineCurve.hxx opencascade)
  splinecert_check_adapter(sisl sisl.h)
endif()
