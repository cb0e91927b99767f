add_executable(kerf-mesh
  main.cpp
  mesh_json.cpp
  mesh_report.cpp
  request.cpp
  source.cpp
)
target_link_libraries(kerf-mesh PRIVATE kerf_app_common kerf::mesh_io)
kerf_compile_options(kerf-mesh)
