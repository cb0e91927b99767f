find_package(nlohmann_json REQUIRED)

find_program(KERF_PYTHON python3 HINTS /usr/bin REQUIRED)
kerf_test(mesh-program SOURCES mesh_program_test.cpp LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(test-mesh-program kerf-mesh)
target_compile_definitions(test-mesh-program PRIVATE
  KERF_MESH="$<TARGET_FILE:kerf-mesh>" KERF_PYTHON="${KERF_PYTHON}")

kerf_test(solve-program NEEDS_SHARED
  LIBRARIES kerf::io kerf::storage nlohmann_json::nlohmann_json SOURCES
  answers_test.cpp
  damage_test.cpp
  examples_test.cpp
  materials_test.cpp
  open_space_test.cpp
  output_test.cpp
  program_test.cpp
  recorder_test.cpp
  restart_test.cpp
  snapshot_test.cpp
  solve.cpp
)
if(KERF_HAS_MPI)
  target_sources(test-solve-program PRIVATE mpi_test.cpp)
endif()
add_dependencies(test-solve-program kerf-mesh kerf-solve)
target_compile_definitions(test-solve-program PRIVATE
  KERF_SOLVE="$<TARGET_FILE:kerf-solve>" KERF_MESH="$<TARGET_FILE:kerf-mesh>"
  KERF_PYTHON="${KERF_PYTHON}" KERF_MPIEXEC="${MPIEXEC_EXECUTABLE}"
  KERF_HAS_MPI=$<BOOL:${KERF_HAS_MPI}>)
