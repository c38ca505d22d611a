# How every target of the project is compiled.

# Contraction and fast-math would change results from one machine to the next, and break the error-free
# transformations, so they are off whatever flags a parent project sets.
function(splinecert_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off
                         $<$<NOT:$<PLATFORM_ID:Darwin>>:-fno-semantic-interposition>
                         -Wall -Wextra -Wshadow $<$<BOOL:${SPLINECERT_WERROR}>:-Werror>)
endfunction()

# splinecert_library(NAME SOURCE...) makes splinecert::NAME, whose public headers are in ./include.
function(splinecert_library name)
  add_library(splinecert_${name} STATIC ${ARGN})
  add_library(splinecert::${name} ALIAS splinecert_${name})
  set_target_properties(splinecert_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(splinecert_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  splinecert_compile_options(splinecert_${name})
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT SPLINECERT_INSTALL)
    # A parent project builds only the libraries that it links.
    set_target_properties(splinecert_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

# Compiles a target's sources in batches, so that Boost's headers are parsed once for each batch.
function(splinecert_batch_sources target size)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SPLINECERT_UNITY} UNITY_BUILD_BATCH_SIZE ${size})
endfunction()
option(SPLINECERT_UNITY "Compile sources in batches, which is quicker from scratch" ON)

# The command looks for share/ beside its own bin/, so those names are fixed.
function(splinecert_install_command root)
  cmake_path(SET command_folder NORMALIZE ${root}/bin)
  cmake_path(SET adapter_folder NORMALIZE ${root}/share/splinecert/adapters)
  install(TARGETS splinecert_cli DESTINATION ${command_folder})
  install(FILES ${SPLINECERT_ADAPTER_FILES} DESTINATION ${adapter_folder})
endfunction()
