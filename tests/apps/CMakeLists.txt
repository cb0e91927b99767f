find_package(nlohmann_json REQUIRED)

kerf_test(case-file SOURCES case_test.cpp expression_test.cpp LIBRARIES kerf_app_common)

find_program(KERF_PYTHON python3 HINTS /usr/bin REQUIRED)
kerf_test(mesh-program SOURCES mesh_program_test.cpp LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(test-mesh-program kerf-mesh)
target_compile_definitions(test-mesh-program PRIVATE
  KERF_MESH="$<TARGET_FILE:kerf-mesh>" KERF_PYTHON="${KERF_PYTHON}")
