#pragma once

#include <kerf/mesh/mesh.hpp>

namespace kerf {

inline double perimeter(const Mesh& mesh, CellId cell) {
  double sum = 0;
  for (const Face& face : mesh.faces(cell)) {
    sum += face.length;
  }
  return sum;
}

/// Its area over its perimeter, as a share of that of a whole cell.
inline double thickness(const Mesh& mesh, CellId cell) {
  return mesh.fraction(cell) * 2 * (mesh.spacing().x + mesh.spacing().y) / perimeter(mesh, cell);
}

/// Of a cell and its neighbours, the one whose area comes first in the order.
template <class Order> CellId first_by_area(const Mesh& mesh, CellId cell, Order before) {
  for (const Face& face : mesh.faces(cell)) {
    cell = face.outer && before(mesh.area(*face.outer), mesh.area(cell)) ? *face.outer : cell;
  }
  return cell;
}

} // namespace kerf
