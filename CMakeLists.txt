cmake_minimum_required(VERSION 3.22)
project(splinecert VERSION 1.2.0 LANGUAGES CXX
        DESCRIPTION "Certifies B-spline code against exact arithmetic")

option(SPLINECERT_FAST_ONLY "Build only splinecert::fast, which needs only Highway" OFF)
option(SPLINECERT_COMMAND "Build the command" ${PROJECT_IS_TOP_LEVEL})
option(SPLINECERT_INSTALL "Install what is built, with a CMake package" ${PROJECT_IS_TOP_LEVEL})
option(SPLINECERT_PYTHON_PACKAGE "Build the Python package into python/ of the build folder" OFF)
option(SPLINECERT_TESTS "Build the tests" OFF)
option(SPLINECERT_WERROR "Treat warnings as errors" OFF)
option(SPLINECERT_BENCH "Build the benchmark, which needs every peer" OFF)
option(SPLINECERT_FUZZ "Build the fuzz targets, which need Clang" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  else()
    # For our folders only. The parent's own flags come last, and so win.
    string(STRIP "${CMAKE_CXX_FLAGS_RELEASE} ${CMAKE_CXX_FLAGS}" CMAKE_CXX_FLAGS)
  endif()
endif()

list(PREPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(cmake/Targets.cmake)
include(cmake/Scope.cmake)

add_subdirectory(fast)
if(NOT SPLINECERT_FAST_ONLY)
  add_subdirectory(reference)
  add_subdirectory(reference/certified)
  add_subdirectory(properties)
  add_subdirectory(properties/internal)
endif()

if(SPLINECERT_COMMAND)
  add_subdirectory(reports)
  add_subdirectory(cli)
endif()

if(SPLINECERT_PYTHON_PACKAGE)
  add_subdirectory(python)
endif()

if(SPLINECERT_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Debian.cmake)
  endif()
endif()

if(SPLINECERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples/cpp)
endif()

if(SPLINECERT_BENCH)
  add_subdirectory(fast/bench)
endif()

if(SPLINECERT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
