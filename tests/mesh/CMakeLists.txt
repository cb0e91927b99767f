kerf_test(mesh
  SOURCES
    expect.cpp
    hard_cases_test.cpp
  LIBRARIES kerf::mesh)

if(KERF_BUILD_IO)
  target_sources(test-mesh PRIVATE file_test.cpp)
  target_link_libraries(test-mesh PRIVATE kerf::mesh_io kerf::storage)
endif()
