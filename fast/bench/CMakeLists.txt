# Every peer is required, since a missing one would flatter the ratios. The program links GPL and AGPL code,
# and is never installed.
find_package(benchmark REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(GSL REQUIRED)
find_package(Threads REQUIRED)
find_path(OCCT_INCLUDE_DIR BSplCLib.hxx PATH_SUFFIXES opencascade REQUIRED)

add_executable(splinecert_bench
  eigen.cpp exact.cpp gsl.cpp job.cpp main.cpp occt.cpp ours.cpp sisl.cpp textbook.cpp workload.cpp)
splinecert_compile_options(splinecert_bench)
set_target_properties(splinecert_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(splinecert_bench SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_link_libraries(splinecert_bench PRIVATE
  benchmark::benchmark Eigen3::Eigen fmt::fmt GSL::gsl Threads::Threads
  splinecert::fast splinecert::reference splinecert::rounded)
foreach(library sisl TKG2d TKG3d TKMath TKernel)
  find_library(${library}_LIBRARY ${library} REQUIRED)
  target_link_libraries(splinecert_bench PRIVATE ${${library}_LIBRARY})
endforeach()

# vspline picks its vectors as it is compiled, so it is built for this machine. Python finds it beside the package.
find_path(VSPLINE_INCLUDE_DIR vspline/vspline.h REQUIRED)
find_library(VC_LIBRARY Vc REQUIRED)
add_library(splinecert_vspline MODULE vspline.cpp)
set_target_properties(splinecert_vspline PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python)
target_include_directories(splinecert_vspline SYSTEM PRIVATE ${VSPLINE_INCLUDE_DIR})
# Its overloads for Vc's vectors are ambiguous from C++17 on, and always to Clang, which vectorises vspline's own
# loops instead. Clang must also pass over a faulty template of VIGRA's that nothing uses.
target_compile_definitions(splinecert_vspline PRIVATE VSPLINE_SINGLETHREAD $<$<CXX_COMPILER_ID:GNU>:USE_VC>)
target_compile_options(splinecert_vspline PRIVATE -std=c++14 -march=native
                       $<$<CXX_COMPILER_ID:Clang>:-fdelayed-template-parsing>)
target_link_libraries(splinecert_vspline PRIVATE ${VC_LIBRARY})
add_dependencies(splinecert_bench splinecert_vspline)
