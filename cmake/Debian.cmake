# `cpack`, in the build folder, makes one .deb of all that is installed.

# The maintainer is -DCPACK_PACKAGE_CONTACT, or else git's user, or else the last commit's author.
find_package(Git QUIET)
if(NOT CPACK_PACKAGE_CONTACT AND Git_FOUND)
  function(splinecert_ask_git result)
    execute_process(COMMAND ${GIT_EXECUTABLE} ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    set(${result} "${answer}" PARENT_SCOPE)
  endfunction()
  splinecert_ask_git(maintainer_name config user.name)
  splinecert_ask_git(maintainer_address config user.email)
  if(maintainer_name AND maintainer_address)
    set(CPACK_PACKAGE_CONTACT "${maintainer_name} <${maintainer_address}>")
  else()
    splinecert_ask_git(CPACK_PACKAGE_CONTACT log -1 "--format=%an <%ae>")
  endif()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_VENDOR "")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)

# dpkg-shlibdeps finds what the command loads. The -dev packages are for the headers and static libraries.
set(depends libhwy-dev)
set(CPACK_PACKAGE_DESCRIPTION "Static C++ libraries, with their headers and a CMake package.")
if(NOT SPLINECERT_FAST_ONLY)
  list(APPEND depends libboost-dev libfmt-dev libgmp-dev libmpfr-dev librapidcheck-dev)
endif()
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

if(SPLINECERT_COMMAND)
  string(PREPEND CPACK_PACKAGE_DESCRIPTION "The splinecert command and its adapters for other libraries.\n")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # An adapter runs in Python, or is compiled on first use.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, nlohmann-json3-dev, python3")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
      "libeigen3-dev, libgsl-dev, libgtest-dev, libocct-modeling-data-dev, libsisl-dev, python3-scipy")
endif()

include(CPack)
