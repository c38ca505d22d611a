# What `cmake --install` gives: the command with its adapters, the libraries, and the CMake package.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/splinecert)

# Each library is exported by itself, so that a user of one needs only its dependencies.
set(installed_components "")
foreach(component fast reference certified rounded properties)
  if(TARGET splinecert_${component})
    list(APPEND installed_components ${component})
    get_target_property(folder splinecert_${component} SOURCE_DIR)
    install(DIRECTORY ${folder}/include/ TYPE INCLUDE)
    install(TARGETS splinecert_${component} EXPORT splinecert-${component}
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(EXPORT splinecert-${component} NAMESPACE splinecert:: DESTINATION ${package_folder}
            FILE ${component}Targets.cmake)
  endif()
endforeach()

# Not in the build folder's top, where find_package would take them for an installation.
set(staged ${PROJECT_BINARY_DIR}/CMakeFiles/package)
configure_file(cmake/splinecertConfig.cmake.in ${staged}/splinecertConfig.cmake @ONLY)
write_basic_package_version_file(${staged}/splinecertConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${staged}/splinecertConfig.cmake ${staged}/splinecertConfigVersion.cmake
              cmake/FindMultiprecision.cmake
        DESTINATION ${package_folder})

if(SPLINECERT_COMMAND)
  splinecert_install_command(.)
  install(DIRECTORY docs/ TYPE DOC)
endif()
