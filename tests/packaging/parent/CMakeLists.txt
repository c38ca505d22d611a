# A project with no build type that takes splinecert in, from -DSOURCE=..., and builds its examples.
cmake_minimum_required(VERSION 3.22)
project(parent LANGUAGES CXX)
enable_testing()

if(FETCH)
  include(FetchContent)
  FetchContent_Declare(splinecert SOURCE_DIR ${SOURCE})
  FetchContent_MakeAvailable(splinecert)
else()
  add_subdirectory(${SOURCE} splinecert)
endif()
add_subdirectory(${SOURCE}/examples/cpp examples)

if(CMAKE_BUILD_TYPE OR CMAKE_CXX_FLAGS MATCHES "-O3" OR TARGET splinecert_cli)
  message(FATAL_ERROR "splinecert changed its parent's settings, or added its command")
endif()
