add_executable(kerf-solve main.cpp options.cpp progress.cpp signals.cpp)
target_link_libraries(kerf-solve PRIVATE kerf_app_common kerf::parallel)
kerf_compile_options(kerf-solve)
