kerf_test(outlines
  SOURCES
    dxf_test.cpp
    features_test.cpp
    level_set_test.cpp
    point_list_test.cpp
    polygonize_test.cpp
    real_files_test.cpp
    text_test.cpp
  LIBRARIES kerf::geometry
  NEEDS_SHARED)
