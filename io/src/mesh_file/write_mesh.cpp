#include <kerf/mesh/mesh_file.hpp>

#include "layout.hpp"

#include <kerf/mesh/detail/mesh_data.hpp>
#include <kerf/mesh/summary.hpp>

namespace kerf {

void write_mesh(const std::filesystem::path& file, const Mesh& mesh) {
  storage::Hdf5Writer writer(file, mesh.knows_regions() ? detail::mesh_format
                                                        : detail::mesh_format_without_regions);
  writer.set_number("cell_count", static_cast<std::int64_t>(mesh.cell_count()));
  writer.set_text("fingerprint", detail::fingerprint_text(fingerprint(mesh)));
  writer.write_texts("boundaries/name", mesh.boundary_names());
  if (mesh.knows_regions()) {
    writer.set_text("region_fingerprint", detail::fingerprint_text(region_fingerprint(mesh)));
    writer.write_texts("shapes/name", mesh.shape_names());
  }
  if (mesh.data().has_webs) {
    writer.set_number("refined", std::int64_t{1});
  }
  detail::for_each_dataset(mesh, [&](const detail::Dataset& dataset) {
    std::visit(
        [&](const auto& values) { writer.write(dataset.name, dataset.extents, std::span(values)); },
        dataset.values);
  });
  writer.commit();
}

} // namespace kerf
