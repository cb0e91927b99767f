kerf_library(geometry)

# Text, curves and geometry files.
target_sources(kerf_geometry PRIVATE
  src/curves/circle.cpp
  src/polygonize.cpp
  src/read/decode.cpp
  src/text.cpp
)

# The exact cut.
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
set(CGAL_WITH_GMPXX ON)
find_package(CGAL 5.5 REQUIRED)
target_link_libraries(kerf_geometry PRIVATE CGAL::CGAL)
target_sources(kerf_geometry PRIVATE
  src/cut/arrangement.cpp
  src/cut/budget.cpp
  src/cut/cover.cpp
  src/cut/cut.cpp
  src/cut/exact.cpp
  src/cut/frame.cpp
  src/cut/linework.cpp
  src/cut/measure.cpp
  src/cut/outlines.cpp
  src/cut/patches.cpp
  src/cut/pieces.cpp
  src/cut/placement.cpp
  src/triangulate.cpp
)
