set(HDF5_PREFER_PARALLEL FALSE)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(Boost 1.74 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo>=1.16)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate>=1.10)

# Safe files, for the two libraries below. Its headers are not installed.
kerf_library(storage
  src/storage/atomic_file.cpp
  src/storage/directory_lock.cpp
  src/storage/hdf5_handle.cpp
  src/storage/hdf5_reader.cpp
  src/storage/hdf5_writer.cpp
)
target_include_directories(kerf_storage PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/src>)
target_link_libraries(kerf_storage PUBLIC kerf::geometry PRIVATE HDF5::HDF5)

kerf_library(mesh_io
  src/mesh_file/layout.cpp
  src/mesh_file/read_mesh.cpp
  src/mesh_file/write_mesh.cpp
  src/view/axes.cpp
  src/view/canvas.cpp
  src/view/contours.cpp
  src/view/curved_triangles.cpp
  src/view/deflate.cpp
  src/view/field_picture.cpp
  src/view/line_plot.cpp
  src/view/markup.cpp
  src/view/mesh_picture.cpp
  src/view/plot.cpp
  src/view/plot_frame.cpp
  src/view/png.cpp
  src/view/raster.cpp
  src/view/silhouette.cpp
  src/view/tessellation.cpp
  src/view/viewport.cpp
  src/view/vtu.cpp
  src/view/vtu_format.cpp
)
target_link_libraries(kerf_mesh_io PUBLIC kerf::mesh PRIVATE kerf::storage
  PkgConfig::cairo PkgConfig::libdeflate Boost::headers)

kerf_library(solver_io
  src/record/answer_files.cpp
  src/record/checkpoint.cpp
  src/record/checkpoint_record.cpp
  src/record/description.cpp
  src/record/file_names.cpp
  src/record/film.cpp
  src/record/map_files.cpp
  src/record/probe_sounds.cpp
  src/record/recorder.cpp
  src/record/resample.cpp
  src/record/run_directory.cpp
  src/record/run_files.cpp
  src/record/snapshot.cpp
  src/record/solution_painter.cpp
  src/record/solution_sampler.cpp
  src/record/solution_writer.cpp
  src/record/table_file.cpp
  src/record/wav_plan.cpp
)
target_link_libraries(kerf_solver_io PUBLIC kerf::solver kerf::mesh_io
  PRIVATE kerf::storage PkgConfig::cairo)

add_library(kerf_io INTERFACE)
add_library(kerf::io ALIAS kerf_io)
set_target_properties(kerf_io PROPERTIES EXPORT_NAME io)
target_link_libraries(kerf_io INTERFACE kerf::mesh_io kerf::solver_io)
