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

  # VTU files and pictures.
  find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel IOXML)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo>=1.16)
  target_link_libraries(kerf_mesh_io PRIVATE
    VTK::CommonCore VTK::CommonDataModel VTK::IOXML PkgConfig::cairo Boost::headers)
  target_sources(kerf_mesh_io PRIVATE
    src/view/axes.cpp
    src/view/canvas.cpp
    src/view/field_picture.cpp
    src/view/markup.cpp
    src/view/mesh_picture.cpp
    src/view/plot.cpp
    src/view/raster.cpp
    src/view/silhouette.cpp
    src/view/tessellation.cpp
    src/view/viewport.cpp
    src/view/vtu.cpp
  )
endif()
