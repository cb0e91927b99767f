kerf_library(geometry)

# Text, curves and geometry files.
find_package(nlohmann_json 3.11 REQUIRED)
find_package(EXPAT 2.4 REQUIRED) # which bounds the growth of entities
target_link_libraries(kerf_geometry PRIVATE EXPAT::EXPAT nlohmann_json::nlohmann_json)
target_sources(kerf_geometry PRIVATE
  src/contour/contour.cpp
  src/contour/lattice.cpp
  src/contour/stitch.cpp
  src/contour/strands.cpp
  src/contour/tidy.cpp
  src/convert/local_projection.cpp
  src/convert/projection.cpp
  src/convert/units.cpp
  src/curves/chain.cpp
  src/curves/circle.cpp
  src/curves/clip.cpp
  src/curves/clusters.cpp
  src/curves/crossings.cpp
  src/curves/curve.cpp
  src/curves/drawing.cpp
  src/curves/flatten.cpp
  src/curves/mended_loops.cpp
  src/curves/nesting.cpp
  src/curves/network.cpp
  src/curves/parts.cpp
  src/curves/rims.cpp
  src/curves/side.cpp
  src/curves/weld.cpp
  src/machine.cpp
  src/polygonize.cpp
  src/read.cpp
  src/read/airfoil.cpp
  src/read/cells.cpp
  src/read/code_page.cpp
  src/read/columns.cpp
  src/read/csv.cpp
  src/read/date_line.cpp
  src/read/decode.cpp
  src/read/delft3d.cpp
  src/read/dxf.cpp
  src/read/dxf_clips.cpp
  src/read/dxf_collect.cpp
  src/read/dxf_curves.cpp
  src/read/dxf_hatch.cpp
  src/read/dxf_records.cpp
  src/read/features.cpp
  src/read/first_row.cpp
  src/read/foreign.cpp
  src/read/formats.cpp
  src/read/geojson.cpp
  src/read/labels.cpp
  src/read/layers.cpp
  src/read/openfast.cpp
  src/read/point_loops.cpp
  src/read/svg.cpp
  src/read/svg_collect.cpp
  src/read/svg_shapes.cpp
  src/read/svg_style.cpp
  src/read/svg_values.cpp
  src/read/table.cpp
  src/read/wkt.cpp
  src/read/wkt_column.cpp
  src/read/words.cpp
  src/read/xml.cpp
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
  src/cut/exact_grid.cpp
  src/cut/linework.cpp
  src/cut/measure.cpp
  src/cut/nodes.cpp
  src/cut/outlines.cpp
  src/cut/patches.cpp
  src/cut/pieces.cpp
  src/cut/placement.cpp
  src/cut/shortcuts.cpp
  src/cut/specks.cpp
  src/triangulate.cpp
)
# CGAL's arrangement casts its records to classes that they are not, by design.
set_source_files_properties(src/cut/arrangement.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=vptr)

# Rasters.
target_sources(kerf_geometry PRIVATE
  src/data_grid/data_grid.cpp
  src/data_grid/esri_grid.cpp
  src/data_grid/npy.cpp
  src/data_grid/number_table.cpp
  src/data_grid/point_lattice.cpp
  src/data_grid/read_data_grid.cpp
  src/data_grid/sample_axis.cpp
  src/data_grid/samples.cpp
  src/data_grid/table_layout.cpp
)

# What the readers of Kerf's other libraries borrow.
target_sources(kerf_geometry PRIVATE
  src/data_grid/instruments.cpp
  src/data_grid/number_columns.cpp
  src/data_grid/table_text.cpp
  src/parse_file.cpp
)
