# The consumer's sources are also part of this build, for the compiler's warnings and clang-tidy.
add_library(kerf_consumer_sources OBJECT
  ../consumer/custom.cpp ../consumer/disc.cpp ../consumer/run.cpp)
target_link_libraries(kerf_consumer_sources PRIVATE kerf::case)
set_target_properties(kerf_consumer_sources PROPERTIES UNITY_BUILD OFF)
kerf_compile_options(kerf_consumer_sources)
target_compile_options(kerf_consumer_sources PRIVATE -O0)

set(ways installed fetched deb)
if(TARGET kerf-python)
  list(APPEND ways pip)
endif()
foreach(way IN LISTS ways)
  add_test(NAME package-${way}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(package-${way} PROPERTIES LABELS package SKIP_RETURN_CODE 77
    ENVIRONMENT "OMP_WAIT_POLICY=passive;CXX=${CMAKE_CXX_COMPILER}")
endforeach()
set_tests_properties(package-installed package-deb PROPERTIES RESOURCE_LOCK install_manifest)
list(FILTER ways INCLUDE REGEX "fetched|pip")
list(TRANSFORM ways PREPEND package-)
set_tests_properties(${ways} PROPERTIES COST 1000) # the longest tests start first
