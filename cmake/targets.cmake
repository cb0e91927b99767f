# How Kerf's own targets are compiled. Nothing here reaches a parent project.

function(kerf_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast -Wnon-virtual-dtor
    -Woverloaded-virtual -Wimplicit-fallthrough -Wno-sign-conversion
    -ffp-contract=off # a fused multiply-add is written out where it is meant
    $<$<BOOL:${KERF_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# kerf_library(NAME SOURCE...) makes kerf::NAME, with the headers in this folder's include/.
function(kerf_library name)
  add_library(kerf_${name} STATIC ${ARGN})
  add_library(kerf::${name} ALIAS kerf_${name})
  set_target_properties(kerf_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(kerf_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(kerf_${name} PRIVATE fmt::fmt)
  kerf_compile_options(kerf_${name})
endfunction()
