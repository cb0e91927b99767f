# In Kerf's own build the fuzz targets are only compiled, so that they keep up with the code.
# scripts/fuzz builds them as programs, from the project in programs/.
add_library(kerf_fuzz_sources OBJECT data_grid.cpp entry.cpp geometry_file.cpp text.cpp)
target_compile_definitions(kerf_fuzz_sources PRIVATE KERF_FUZZ_EXTENSION="")
target_include_directories(kerf_fuzz_sources PRIVATE ${PROJECT_SOURCE_DIR}/geometry/src)
target_link_libraries(kerf_fuzz_sources PRIVATE kerf::geometry)
set_target_properties(kerf_fuzz_sources PROPERTIES UNITY_BUILD OFF) # each defines run()
kerf_compile_options(kerf_fuzz_sources)
target_compile_options(kerf_fuzz_sources PRIVATE -O0)
if(KERF_BUILD_CASE)
  target_sources(kerf_fuzz_sources PRIVATE case.cpp expression.cpp impedance.cpp signal.cpp)
  target_link_libraries(kerf_fuzz_sources PRIVATE kerf::case)
  target_include_directories(kerf_fuzz_sources PRIVATE ${PROJECT_SOURCE_DIR}/case/src)
endif()
