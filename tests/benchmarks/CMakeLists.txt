add_executable(bench-mesh mesh_benchmark.cpp)
target_link_libraries(bench-mesh PRIVATE kerf::mesh CGAL::CGAL fmt::fmt)
kerf_compile_options(bench-mesh)
