kerf_test(mesh
  SOURCES
    boolean_oracle.cpp
    check_test.cpp
    expect.cpp
    hard_cases_test.cpp
    patch_test.cpp
    property_test.cpp
    real_files_test.cpp
    refusal_test.cpp
    region_oracle.cpp
    region_test.cpp
    topology_test.cpp
  LIBRARIES kerf::mesh CGAL::CGAL
  NEEDS_SHARED)

if(KERF_BUILD_IO)
  target_sources(test-mesh PRIVATE file_test.cpp)
  target_link_libraries(test-mesh PRIVATE kerf::mesh_io kerf::storage)
endif()

if(KERF_BUILD_IO)
  # The pictures are read back with Cairo, and the VTU files with VTK's own reader.
  find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel IOXML IOXMLParser)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
  kerf_test(views
    SOURCES
      picture_test.cpp
      vtu_test.cpp
    LIBRARIES kerf::mesh_io VTK::CommonCore VTK::CommonDataModel VTK::IOXML VTK::IOXMLParser
      PkgConfig::cairo)
endif()
