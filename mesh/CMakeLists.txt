find_package(Boost 1.74 REQUIRED)

kerf_library(mesh
  src/check.cpp
  src/components.cpp
  src/fingerprint.cpp
  src/locate.cpp
  src/make_mesh.cpp
  src/mesh.cpp
  src/mesh_data.cpp
  src/summary.cpp
)
target_link_libraries(kerf_mesh PUBLIC kerf::geometry PRIVATE Boost::headers)

if(KERF_BUILD_IO)
  add_subdirectory(storage)

  kerf_library(mesh_io)
  target_link_libraries(kerf_mesh_io PUBLIC kerf::mesh PRIVATE kerf::storage)
  target_sources(kerf_mesh_io PRIVATE
    src/file/layout.cpp
    src/file/read_mesh.cpp
    src/file/write_mesh.cpp
  )
endif()
