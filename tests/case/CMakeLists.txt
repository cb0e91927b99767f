find_package(nlohmann_json REQUIRED)

kerf_test(case
  SOURCES
    case_test.cpp
    expression_test.cpp
    released_test.cpp
    run_test.cpp
    source_test.cpp
    structure_test.cpp
    ../solver/thread_ranks.cpp
  LIBRARIES kerf_test_problems kerf::case kerf::storage nlohmann_json::nlohmann_json
  NEEDS_SHARED)
target_include_directories(test-case PRIVATE ${PROJECT_SOURCE_DIR}/case/src)

find_program(KERF_PYTHON python3 HINTS /usr/bin REQUIRED)
kerf_test(signals SOURCES probe_output_test.cpp signal_test.cpp LIBRARIES kerf::case)
target_include_directories(test-signals PRIVATE ${PROJECT_SOURCE_DIR}/case/src)
target_compile_definitions(test-signals PRIVATE KERF_PYTHON="${KERF_PYTHON}")
