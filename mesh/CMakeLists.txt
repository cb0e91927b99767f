find_package(Boost 1.74 REQUIRED)

kerf_library(mesh
  src/bends.cpp
  src/boundary_walk.cpp
  src/check.cpp
  src/components.cpp
  src/fingerprint.cpp
  src/locate.cpp
  src/make_mesh.cpp
  src/mesh.cpp
  src/mesh_data.cpp
  src/regions.cpp
  src/rename_faces.cpp
  src/summary.cpp
  src/wall_patch.cpp
)
target_link_libraries(kerf_mesh PUBLIC kerf::geometry PRIVATE Boost::headers)
