find_package(hwy REQUIRED)

kerf_test(solver
  SOURCES
    acoustics_test.cpp
    execution_test.cpp
    high_order_test.cpp
    paper_test.cpp
    problems.cpp
    reference_test.cpp
    refusal_test.cpp
    space_test.cpp
    stable_step_test.cpp
    transport_test.cpp
  LIBRARIES kerf::solver hwy::hwy)
target_include_directories(test-solver PRIVATE ${PROJECT_SOURCE_DIR}/solver/src)
set_target_properties(test-solver PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 5)
