# The package is put together in python/kerf of the build folder.

if(NOT DEFINED ENV{VIRTUAL_ENV} AND NOT DEFINED ENV{CONDA_PREFIX} AND NOT DEFINED Python_ROOT_DIR)
  set(Python_ROOT_DIR /usr) # the system's, which has its packages
endif()
find_package(Python 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 QUIET CONFIG)
endif()
if(NOT pybind11_FOUND)
  set(level STATUS)
  if(KERF_REQUIRE_PYTHON)
    set(level FATAL_ERROR)
  endif()
  message(${level} "No Python package is built: it needs Python's headers and pybind11")
  return()
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/kerf)
Python_add_library(kerf-python MODULE WITH_SOABI
  src/calls.cpp src/data.cpp src/mesh.cpp src/module.cpp src/run.cpp)
set_target_properties(kerf-python PROPERTIES OUTPUT_NAME _core
  LIBRARY_OUTPUT_DIRECTORY $<1:${package}> CXX_VISIBILITY_PRESET hidden)
target_link_libraries(kerf-python PRIVATE kerf::case fmt::fmt pybind11::headers)
target_link_options(kerf-python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
target_compile_definitions(kerf-python PRIVATE KERF_VERSION="${PROJECT_VERSION}")
kerf_compile_options(kerf-python)

set(files __init__.py _case.py _core.pyi _data.py _messages.py _progress.py _stored.py answers.py
  matrices.py meshes.py plots.py py.typed simulation.py)
list(TRANSFORM files PREPEND kerf/)
foreach(file IN LISTS files)
  configure_file(${file} ${file} COPYONLY)
endforeach()

if(KERF_INSTALL)
  set(KERF_PYTHON_INSTALL_DIR lib/python3/dist-packages CACHE STRING "Where the package kerf goes")
  install(TARGETS kerf-python DESTINATION ${KERF_PYTHON_INSTALL_DIR}/kerf COMPONENT python)
  install(FILES ${files} DESTINATION ${KERF_PYTHON_INSTALL_DIR}/kerf COMPONENT python)
endif()
