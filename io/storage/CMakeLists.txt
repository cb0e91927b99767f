# Plumbing for the targets that write files. Its headers are not installed.

set(HDF5_PREFER_PARALLEL FALSE)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)

kerf_library(storage
  src/atomic_file.cpp
  src/hdf5_handle.cpp
  src/hdf5_reader.cpp
  src/hdf5_writer.cpp
)
target_link_libraries(kerf_storage PUBLIC kerf::geometry PRIVATE HDF5::HDF5)
