find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)

add_library(kerf_test_main OBJECT support/main.cpp)
target_link_libraries(kerf_test_main PUBLIC Boost::unit_test_framework fmt::fmt)
target_include_directories(kerf_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(kerf_test_main PUBLIC KERF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
kerf_compile_options(kerf_test_main)

# kerf_test(NAME SOURCES FILE... LIBRARIES TARGET... [APART SUITE] [NEEDS_SHARED]) makes the
# program test-NAME and runs it. A slow suite set APART is a test of its own, which can run beside
# the rest. With NEEDS_SHARED, so is all that support/shared.hpp marks: NAME-shared.
function(kerf_test name)
  cmake_parse_arguments(ARG "NEEDS_SHARED" "APART" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(test-${name} ${ARG_SOURCES})
  target_link_libraries(test-${name} PRIVATE kerf_test_main ${ARG_LIBRARIES})
  set_target_properties(test-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  kerf_compile_options(test-${name})
  target_compile_options(test-${name} PRIVATE $<$<CONFIG:Release>:-O1>) # halves their build time
  set(tests ${name})
  set(left_out)
  if(ARG_NEEDS_SHARED)
    add_test(NAME ${name}-shared COMMAND sh -c [[test -d "$0" || exit 77; exec "$@"]]
      ${PROJECT_SOURCE_DIR}/../shared $<TARGET_FILE:test-${name}> --run_test=@shared)
    set_tests_properties(${name}-shared PROPERTIES SKIP_RETURN_CODE 77)
    list(APPEND tests ${name}-shared)
    list(APPEND left_out --run_test=!@shared)
  endif()
  if(ARG_APART)
    add_test(NAME ${name}-${ARG_APART} COMMAND test-${name} --run_test=${ARG_APART} ${left_out})
    list(APPEND tests ${name}-${ARG_APART})
    list(APPEND left_out --run_test=!${ARG_APART})
  endif()
  add_test(NAME ${name} COMMAND test-${name} ${left_out})
  # Tests run side by side, where a spinning thread only takes another's core.
  set_tests_properties(${tests} PROPERTIES TIMEOUT 1800 ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

add_subdirectory(geometry)
add_subdirectory(mesh)
add_subdirectory(solver)
if(KERF_BUILD_APPS)
  add_subdirectory(apps)
  add_subdirectory(manual)
  if(KERF_INSTALL)
    add_subdirectory(package)
  endif()
endif()
add_subdirectory(benchmarks)
add_subdirectory(fuzz)
