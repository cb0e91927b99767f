# cmake --install, and the .deb that cpack makes of it.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/kerf)

# Each part has its own export, so that a user of one needs no packages of the others.
install(TARGETS kerf_geometry kerf_mesh kerf_solver EXPORT kerf-core)
install(TARGETS kerf_parallel EXPORT kerf-parallel)
set(parts core parallel)
set(header_dirs geometry/include/ mesh/include/ solver/include/)
if(KERF_BUILD_IO)
  install(TARGETS kerf_storage kerf_mesh_io kerf_solver_io kerf_io EXPORT kerf-io)
  list(APPEND parts io)
  list(APPEND header_dirs io/include/)
endif()
if(KERF_BUILD_CASE)
  install(TARGETS kerf_case EXPORT kerf-case)
  list(APPEND parts case)
  list(APPEND header_dirs case/include/)
endif()
foreach(part IN LISTS parts)
  install(EXPORT kerf-${part} NAMESPACE kerf:: DESTINATION ${package_dir})
endforeach()
install(DIRECTORY ${header_dirs} TYPE INCLUDE)

configure_package_config_file(cmake/kerfConfig.cmake.in kerfConfig.cmake
  INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(kerfConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/kerfConfig.cmake ${PROJECT_BINARY_DIR}/kerfConfigVersion.cmake
  DESTINATION ${package_dir})

if(KERF_BUILD_APPS)
  install(TARGETS kerf-mesh kerf-solve)
endif()
install(DIRECTORY data DESTINATION ${CMAKE_INSTALL_DATADIR}/kerf)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  # dpkg-shlibdeps finds what the programs load. The rest is what the static libraries link.
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Kerf maintainers" CACHE STRING "The package's maintainer")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "openmpi-bin, libcgal-dev, libeigen3-dev, libexpat1-dev, libfmt-dev, libhwy-dev, nlohmann-json3-dev")
  if(TARGET kerf-python) # not a dependency, as the programs and the libraries need no Python
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", python3-numpy, python3-scipy, python3-matplotlib")
  endif()
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libopenmpi-dev, libdeflate-dev, libhdf5-dev, libcairo2-dev, libsndfile1-dev, libtomlplusplus-dev, pkg-config, paraview")
  include(CPack)
endif()
