kerf_library(solver_io
  src/checkpoint.cpp
  src/checkpoint_record.cpp
  src/description.cpp
  src/file_names.cpp
  src/recorder.cpp
  src/run_directory.cpp
  src/run_files.cpp
  src/snapshot.cpp
  src/table_file.cpp
)
target_link_libraries(kerf_solver_io PUBLIC kerf::solver kerf::mesh_io PRIVATE kerf::storage)
