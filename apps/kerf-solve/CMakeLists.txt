add_executable(kerf-solve heap.cpp main.cpp options.cpp progress.cpp signals.cpp)
target_link_libraries(kerf-solve PRIVATE kerf_app_common kerf::parallel)
kerf_compile_options(kerf-solve)
