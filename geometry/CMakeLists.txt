kerf_library(geometry)

# Text, curves and geometry files.
target_sources(kerf_geometry PRIVATE
  src/curves/circle.cpp
  src/polygonize.cpp
  src/read/decode.cpp
  src/text.cpp
)
