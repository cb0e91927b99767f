find_package(hwy REQUIRED)

add_library(kerf_test_problems STATIC plane_waves.cpp problems.cpp rooms.cpp)
target_include_directories(kerf_test_problems PUBLIC .. ${PROJECT_SOURCE_DIR}/solver/src)
target_compile_definitions(kerf_test_problems PUBLIC KERF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(kerf_test_problems PUBLIC kerf::solver fmt::fmt)
kerf_compile_options(kerf_test_problems)

kerf_test(solver
  SOURCES
    acoustics_test.cpp
    analysis_test.cpp
    callback_test.cpp
    corner_test.cpp
    execution_test.cpp
    high_order_test.cpp
    machine_test.cpp
    material_test.cpp
    open_space_test.cpp
    paper_test.cpp
    real_wall_test.cpp
    reference_test.cpp
    refusal_test.cpp
    resolution_test.cpp
    rim_test.cpp
    shore_test.cpp
    space_test.cpp
    stable_step_test.cpp
    structured_source_test.cpp
    thin_test.cpp
    thread_ranks.cpp
    transport_test.cpp
    zone_test.cpp
  LIBRARIES kerf_test_problems hwy::hwy
  APART stable_step NEEDS_SHARED)
# GCC 12 takes the moved variants of boundary conditions for uninitialized.
target_compile_options(test-solver PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
