kerf_test(mesh
  SOURCES
    expect.cpp
    hard_cases_test.cpp
  LIBRARIES kerf::mesh)
