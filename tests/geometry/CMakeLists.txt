kerf_test(outlines
  SOURCES
    crossing_test.cpp
    data_grid_file_test.cpp
    data_grid_test.cpp
    dxf_layers_test.cpp
    dxf_test.cpp
    features_test.cpp
    headers_test.cpp
    level_set_test.cpp
    point_list_test.cpp
    polygonize_test.cpp
    real_files_test.cpp
    svg_test.cpp
    text_test.cpp
    units_test.cpp
  LIBRARIES kerf::mesh
  NEEDS_SHARED)
