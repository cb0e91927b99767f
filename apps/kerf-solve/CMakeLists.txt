add_executable(kerf-solve
  convergence.cpp
  main.cpp
  memory.cpp
  options.cpp
  progress.cpp
  report_json.cpp
  report_text.cpp
  run.cpp
  signals.cpp
  stepping.cpp
)
target_link_libraries(kerf-solve PRIVATE kerf_app_common kerf::solver_io kerf::parallel)
kerf_compile_options(kerf-solve)
