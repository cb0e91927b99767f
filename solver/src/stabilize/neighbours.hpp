#pragma once

#include <kerf/mesh/mesh.hpp>

namespace kerf {

/// Of a cell and its neighbours, the one whose area comes first in the order.
template <class Order> CellId first_by_area(const Mesh& mesh, CellId cell, Order before) {
  for (const Face& face : mesh.faces(cell)) {
    cell = face.outer && before(mesh.area(*face.outer), mesh.area(cell)) ? *face.outer : cell;
  }
  return cell;
}

} // namespace kerf
