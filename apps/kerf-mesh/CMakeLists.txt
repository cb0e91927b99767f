add_executable(kerf-mesh main.cpp request.cpp)
target_link_libraries(kerf-mesh PRIVATE kerf_app_common)
kerf_compile_options(kerf-mesh)
