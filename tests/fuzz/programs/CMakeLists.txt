# The fuzz targets as programs; run scripts/fuzz. This is a project of its own, which compiles only
# the parsers, since the libraries would bring in CGAL.
cmake_minimum_required(VERSION 3.25)
project(kerf-fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../../..)

find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(PkgConfig REQUIRED)
pkg_check_modules(tomlplusplus REQUIRED IMPORTED_TARGET tomlplusplus)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(gmpxx REQUIRED IMPORTED_TARGET gmpxx)

add_compile_options(-O1 -gline-tables-only -ffp-contract=off -ffunction-sections
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_compile_definitions(_GLIBCXX_ASSERTIONS KERF_VERSION="fuzz")
# The parsers' files also hold calls to the mesher, which no target reaches.
add_link_options(-fsanitize=fuzzer,address,undefined -Wl,--gc-sections,-z,start-stop-gc)

file(GLOB sources CONFIGURE_DEPENDS
  ${root}/geometry/src/convert/*.cpp ${root}/geometry/src/curves/*.cpp ${root}/geometry/src/read/*.cpp
  ${root}/geometry/src/data_grid/*.cpp
  ${root}/case/src/expression/*.cpp ${root}/case/src/file/*.cpp ${root}/case/src/signal/*.cpp)
list(APPEND media acoustics advection constant_system elastic equation_names matter maxwell named_equation
  plane_wave system water_waves)
list(TRANSFORM media REPLACE .+ ${root}/solver/src/media/\\0.cpp)
add_library(parsers STATIC ${sources} ${media}
  ${root}/geometry/src/read.cpp ${root}/geometry/src/text.cpp ${root}/geometry/src/cut/exact.cpp
  ${root}/geometry/src/parse_file.cpp ${root}/io/src/record/wav_plan.cpp
  ${root}/case/src/spelling.cpp ${root}/solver/src/numerics/linear_algebra.cpp
  ${root}/solver/src/space/field_structure.cpp)
target_include_directories(parsers PUBLIC ${root}/geometry/include ${root}/geometry/src
  ${root}/mesh/include ${root}/solver/include ${root}/solver/src ${root}/io/include ${root}/io/src
  ${root}/case/include ${root}/case/src)
target_link_libraries(parsers PUBLIC
  EXPAT::EXPAT fmt::fmt nlohmann_json::nlohmann_json Eigen3::Eigen PkgConfig::gmpxx
  PkgConfig::sndfile PkgConfig::tomlplusplus)
add_library(entry OBJECT ../entry.cpp)
target_link_libraries(entry PUBLIC parsers)

function(fuzz_target name source)
  add_executable(fuzz-${name} ../${source})
  target_link_libraries(fuzz-${name} PRIVATE entry)
endfunction()

function(fuzz_reader name extension)
  fuzz_target(${name} geometry_file.cpp)
  target_compile_definitions(fuzz-${name} PRIVATE KERF_FUZZ_EXTENSION="${extension}")
endfunction()

fuzz_target(text text.cpp)
fuzz_target(expression expression.cpp)
fuzz_target(case case.cpp)
fuzz_target(grid-esri data_grid.cpp)
fuzz_target(grid-npy data_grid.cpp)
fuzz_target(grid-table data_grid.cpp)
fuzz_target(signal-wav signal.cpp)
fuzz_target(signal-table signal.cpp)
fuzz_target(impedance impedance.cpp)
fuzz_reader(airfoil "") # the default, after the content has been tried as each other format
fuzz_reader(csv .csv)
fuzz_reader(wkt .wkt)
fuzz_reader(geojson .geojson)
fuzz_reader(dxf .dxf)
fuzz_reader(svg .svg)
