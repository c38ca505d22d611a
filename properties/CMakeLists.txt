find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Threads REQUIRED)

# In the order of a certificate. laws/NAME.cpp defines NAME_law(), and families/NAME.cpp NAME_family().
set(laws
  evaluation
  partition_of_unity
  marsden
  derivative_formula
  knot_insertion
  multivariate
  translation
  positivity
  convex_hull
  linear_precision
  polynomial_reproduction
  truncated_powers
  duality
  smoothness
  local_independence
  nested_spaces
  full_multiplicity
  de_casteljau
  basis_derivative
  integral
  degree_elevation
  bezier_extraction
  affine_invariance
  mixed_partials
  batch_independence
  history_independence
  weights
  divided_differences
  outside
  knot_removal
  splitting
  reversal
  rational_basis
  all_derivatives
  point_types
  constants
  local_insertion
  end_knots
  high_degrees
  rational_partials
  uneven_weights
  power_form
  inner_products
  zeros
  trimming
  repeated_elevation
  surface_basis
  seam
  periodic_operations
)
set(families
  uniform
  nearly_uniform
  integer
  random
  bezier
  unclamped
  repeated
  degenerate
  graded
  clustered
  negative
  offset
  tiny
  huge
  cardinal
  long
  extreme
)

# The public enumeration is the list of operations. operations/NAME.cpp defines NAME_operation().
set(operation_header include/splinecert/properties/operation.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${operation_header})
file(READ ${operation_header} operations)
string(REGEX MATCHALL "\n  [a-z_]+," operations "${operations}")
list(TRANSFORM operations REPLACE "[\n ,]" "")

foreach(folder laws families operations)
  list(TRANSFORM ${folder} REPLACE "(.+)" "${folder}/\\1.cpp" OUTPUT_VARIABLE ${folder}_sources)
  list(TRANSFORM ${folder} REPLACE "(.+)" "SPLINECERT_ITEM(\\1)\n" OUTPUT_VARIABLE lines)
  string(JOIN "" lines ${lines})
  file(CONFIGURE OUTPUT ${folder}.inc CONTENT "${lines}")
endforeach()

set(without_reference
  ${families_sources} families/draw.cpp families/family.cpp
  cases/case.cpp cases/coefficients.cpp cases/mutate.cpp cases/points.cpp cases/reshape.cpp
  cases/simplify_numbers.cpp cases/simplify_sizes.cpp
  requests/fast.cpp requests/names.cpp requests/periodic.cpp requests/requests.cpp requests/spline_data.cpp)
set(traits traits/observer.cpp traits/predicate.cpp traits/scope.cpp traits/table.cpp traits/tier.cpp)
set(protocol subjects/hello.cpp subjects/messages.cpp subjects/process.cpp subjects/protocol_subject.cpp)
set(judging
  requests/digits.cpp requests/exact.cpp laws/trial.cpp
  judge/examiner.cpp judge/judge.cpp judge/nearby.cpp judge/oracle.cpp judge/returned_spline.cpp judge/rows.cpp
  judge/rule.cpp judge/scales.cpp judge/scorecard.cpp judge/table.cpp judge/telling_points.cpp)
list(APPEND operations_sources operations/operation.cpp subjects/engine_subjects.cpp)
set(learning causes/evidence.cpp causes/features.cpp causes/learner.cpp causes/passes.cpp)
set(causes
  causes/describe.cpp causes/experiments.cpp causes/explain.cpp causes/instance.cpp causes/join.cpp
  causes/known_file.cpp causes/notes.cpp causes/readings.cpp causes/shrink.cpp compat/symptoms.cpp)
set(campaign
  campaign/certificate.cpp campaign/certify.cpp campaign/coverage.cpp campaign/environment.cpp campaign/sampling.cpp
  campaign/schedule.cpp campaign/vectors.cpp campaign/worker.cpp)
set(suite suite/answers.cpp suite/cases.cpp suite/expectations.cpp suite/files.cpp suite/run.cpp)
list(APPEND laws_sources laws/law.cpp)

splinecert_library(properties)
set_target_properties(splinecert_properties PROPERTIES UNITY_BUILD ${SPLINECERT_UNITY} UNITY_BUILD_MODE GROUP)
foreach(group without_reference traits protocol judging learning causes campaign suite laws_sources operations_sources)
  target_sources(splinecert_properties PRIVATE ${${group}})
  set_source_files_properties(${${group}} PROPERTIES UNITY_GROUP ${group})
endforeach()
# By itself, since only it needs RapidCheck, whose archive cannot go into a shared object.
target_sources(splinecert_properties PRIVATE cases/generator.cpp)
# The digest makes a compiler's cache see a change of the file, which the preprocessor does not read.
set(suite_file ${CMAKE_CURRENT_SOURCE_DIR}/suite/suite.jsonl)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${suite_file})
file(SHA256 ${suite_file} suite_digest)
target_sources(splinecert_properties PRIVATE suite/text.cpp)
set_source_files_properties(suite/text.cpp PROPERTIES COMPILE_OPTIONS -fno-lto
  COMPILE_DEFINITIONS "SPLINECERT_SUITE_FILE=\"${suite_file}\";SPLINECERT_SUITE_DIGEST=\"${suite_digest}\"")
target_include_directories(splinecert_properties PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(splinecert_properties PRIVATE
  SPLINECERT_VERSION="${PROJECT_VERSION}" SPLINECERT_HIGHWAY_VERSION="${hwy_VERSION}"
  SPLINECERT_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
# Most of the time goes to GMP, so more optimisation would only lengthen the build.
target_compile_options(splinecert_properties PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(splinecert_properties
  PUBLIC splinecert::fast splinecert::reference splinecert::rounded rapidcheck
  PRIVATE splinecert::certified fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> Threads::Threads)

add_subdirectory(adapters)
