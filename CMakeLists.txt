cmake_minimum_required(VERSION 3.22)
project(splinecert VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Certifies B-spline code against exact arithmetic")

option(SPLINECERT_FAST_ONLY "Build only splinecert::fast, which needs only Highway" OFF)
option(SPLINECERT_TESTS "Build the tests" OFF)
option(SPLINECERT_WERROR "Treat warnings as errors" OFF)
option(SPLINECERT_BENCH "Build the benchmark, which needs every peer" OFF)
option(SPLINECERT_FUZZ "Build the fuzz targets, which need Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Targets)

add_subdirectory(reference)
add_subdirectory(fast)
add_subdirectory(properties)
add_subdirectory(reports)
add_subdirectory(cli)

if(SPLINECERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(SPLINECERT_BENCH)
  add_subdirectory(fast/bench)
endif()

if(SPLINECERT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
