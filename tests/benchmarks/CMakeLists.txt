add_executable(bench-mesh mesh_benchmark.cpp)
target_link_libraries(bench-mesh PRIVATE kerf::mesh CGAL::CGAL fmt::fmt)
kerf_compile_options(bench-mesh)

if(KERF_BUILD_APPS)
  find_package(nlohmann_json REQUIRED)
  add_executable(bench-solver baselines.cpp solver_benchmark.cpp trace_baseline.cpp)
  set_source_files_properties(baselines.cpp trace_baseline.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast")
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    set_property(SOURCE trace_baseline.cpp APPEND PROPERTY COMPILE_OPTIONS
      -mprefer-vector-width=512 -Wno-psabi)
  endif()
  target_compile_definitions(bench-solver PRIVATE KERF_SOLVE="$<TARGET_FILE:kerf-solve>"
    KERF_MPIEXEC="${MPIEXEC_EXECUTABLE}" KERF_HAS_MPI=$<BOOL:${KERF_HAS_MPI}>)
  target_link_libraries(bench-solver PRIVATE kerf_test_problems kerf::case nlohmann_json::nlohmann_json)
  add_dependencies(bench-solver kerf-solve)
  kerf_compile_options(bench-solver)

  add_executable(bench-sources source_benchmark.cpp)
  target_link_libraries(bench-sources PRIVATE kerf::case fmt::fmt)
  kerf_compile_options(bench-sources)

  add_executable(bench-figures figures.cpp)
  target_link_libraries(bench-figures PRIVATE kerf_test_problems kerf::mesh_io)
  kerf_compile_options(bench-figures)
endif()
