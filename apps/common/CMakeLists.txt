find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(muparser 2.3.3 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(PkgConfig REQUIRED)
# Only pkg-config offers the compiled toml++, which builds in a third of the time of the headers.
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET tomlplusplus)

add_library(kerf_app_common STATIC
  case.cpp
  case_geometry.cpp
  case_locate.cpp
  case_output.cpp
  case_problem.cpp
  document.cpp
  document_set.cpp
  document_write.cpp
  entry.cpp
  expression.cpp
  formula.cpp
  program.cpp
  spelling.cpp
)
target_include_directories(kerf_app_common PUBLIC ..)
target_compile_definitions(kerf_app_common PRIVATE KERF_VERSION="${PROJECT_VERSION}")
target_link_libraries(kerf_app_common
  PUBLIC kerf::solver Boost::program_options fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE muparser::muparser PkgConfig::tomlplusplus)
kerf_compile_options(kerf_app_common)
