add_subdirectory(common)
add_subdirectory(kerf-mesh)
add_subdirectory(kerf-solve)
