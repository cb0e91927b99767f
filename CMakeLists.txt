cmake_minimum_required(VERSION 3.25)
project(kerf VERSION 0.1.0
  DESCRIPTION "Waves and transport on exact cut-cell meshes"
  LANGUAGES C CXX) # C: the HDF5, MPI and VTK packages probe with it

option(KERF_BUILD_IO "Build the file writers, which need VTK, HDF5 and Cairo" ${PROJECT_IS_TOP_LEVEL})
option(KERF_BUILD_APPS "Build kerf-mesh and kerf-solve" ${PROJECT_IS_TOP_LEVEL})
option(KERF_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(KERF_INSTALL "Add Kerf to cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(KERF_WITH_MPI "Run on several ranks if MPI is found" ON)
option(KERF_WARNINGS_AS_ERRORS "Fail on a compiler warning" OFF)

if(KERF_BUILD_APPS AND NOT KERF_BUILD_IO)
  message(FATAL_ERROR "The programs write files: set KERF_BUILD_IO=ON, or KERF_BUILD_APPS=OFF.")
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

find_package(fmt REQUIRED)

add_subdirectory(geometry)
add_subdirectory(mesh)
add_subdirectory(solver)
if(KERF_BUILD_IO)
  add_subdirectory(io)
endif()
if(KERF_BUILD_APPS)
  add_subdirectory(apps)
endif()
if(KERF_INSTALL)
  include(cmake/install.cmake)
endif()
if(KERF_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
