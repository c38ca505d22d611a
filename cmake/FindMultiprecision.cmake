# Boost.Multiprecision with GMP and MPFR, as the target Multiprecision::Multiprecision.
find_path(Multiprecision_BOOST_INCLUDE_DIR boost/multiprecision/mpfr.hpp)
find_path(Multiprecision_GMP_INCLUDE_DIR gmp.h)
find_path(Multiprecision_MPFR_INCLUDE_DIR mpfr.h)
find_library(Multiprecision_GMP_LIBRARY gmp)
find_library(Multiprecision_MPFR_LIBRARY mpfr)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Multiprecision REQUIRED_VARS
  Multiprecision_MPFR_LIBRARY Multiprecision_GMP_LIBRARY Multiprecision_BOOST_INCLUDE_DIR
  Multiprecision_GMP_INCLUDE_DIR Multiprecision_MPFR_INCLUDE_DIR)

if(Multiprecision_FOUND AND NOT TARGET Multiprecision::Multiprecision)
  add_library(Multiprecision::Multiprecision INTERFACE IMPORTED)
  target_include_directories(Multiprecision::Multiprecision INTERFACE
    ${Multiprecision_BOOST_INCLUDE_DIR} ${Multiprecision_GMP_INCLUDE_DIR} ${Multiprecision_MPFR_INCLUDE_DIR})
  target_link_libraries(Multiprecision::Multiprecision INTERFACE
    ${Multiprecision_MPFR_LIBRARY} ${Multiprecision_GMP_LIBRARY})
endif()
