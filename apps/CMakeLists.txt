add_subdirectory(common)
add_subdirectory(kerf-mesh)
