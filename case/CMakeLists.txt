find_package(nlohmann_json 3.11 REQUIRED)
find_package(PkgConfig REQUIRED)
# Only pkg-config offers the compiled toml++, which builds in a third of the time of the headers.
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET tomlplusplus)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)

kerf_library(case
  src/expression/batch.cpp
  src/expression/code_builder.cpp
  src/expression/compiler.cpp
  src/expression/conditions.cpp
  src/expression/expression.cpp
  src/expression/formula.cpp
  src/expression/interval.cpp
  src/expression/named_signal.cpp
  src/expression/operation.cpp
  src/expression/pulse.cpp
  src/expression/scope.cpp
  src/expression/separation.cpp
  src/expression/structure.cpp
  src/expression/tokens.cpp
  src/file/case.cpp
  src/file/case_analysis.cpp
  src/file/case_equation.cpp
  src/file/case_geometry.cpp
  src/file/case_locate.cpp
  src/file/case_output.cpp
  src/file/case_places.cpp
  src/file/case_probes.cpp
  src/file/case_problem.cpp
  src/file/case_rasters.cpp
  src/file/case_signals.cpp
  src/file/case_walls.cpp
  src/file/data_in_memory.cpp
  src/file/document.cpp
  src/file/document_set.cpp
  src/file/document_write.cpp
  src/file/entry.cpp
  src/file/impedance_table.cpp
  src/file/jump_shapes.cpp
  src/file/noted_expressions.cpp
  src/file/table_keys.cpp
  src/report/answer_report.cpp
  src/report/mesh_json.cpp
  src/report/mesh_text.cpp
  src/report/run_json.cpp
  src/report/run_text.cpp
  src/run/convergence.cpp
  src/run/covered_walls.cpp
  src/run/doubts.cpp
  src/run/memory.cpp
  src/run/meshing.cpp
  src/run/run.cpp
  src/run/set_up.cpp
  src/run/silent_signals.cpp
  src/run/stepping.cpp
  src/signal/knots.cpp
  src/signal/read_signal.cpp
  src/signal/sampled_signal.cpp
  src/signal/table_samples.cpp
  src/signal/tabulate.cpp
  src/signal/wav_samples.cpp
  src/spelling.cpp
)
target_include_directories(kerf_case PRIVATE src)
target_compile_definitions(kerf_case PRIVATE KERF_VERSION="${PROJECT_VERSION}")
target_link_libraries(kerf_case
  PUBLIC kerf::io
  PRIVATE kerf::storage nlohmann_json::nlohmann_json PkgConfig::sndfile PkgConfig::tomlplusplus)
