#pragma once

#include "calls.hpp"

#include <kerf/case/case.hpp>

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

// Arrays are copied both ways, so none outlives what it came from.

namespace kerf::python {

namespace py = pybind11;

using Reals = py::array_t<double, py::array::c_style | py::array::forcecast>;

inline std::vector<double> copy_of(const Reals& array) {
  return {array.data(), array.data() + array.size()};
}

/// Given a length in place of a shape, pybind11 before 2.12 takes the size of an item from a field
/// that NumPy 2 has moved. So all arrays are made here.
template <class Value> py::array_t<Value> array_of(std::span<const Value> values) {
  return py::array_t<Value>(std::vector{std::ssize(values)}, values.data());
}
template <class Value> py::array_t<Value> array_of(const std::vector<Value>& values) {
  return array_of(std::span(values));
}

/// Messages may quote a file's bytes, which need not be UTF-8.
inline py::str text_of(const std::string& message) {
  return py::bytes(message).attr("decode")("utf-8", "replace");
}

/// A case as Python gave it.
struct Request {
  std::optional<std::string> text; ///< Or else the file is read.
  std::optional<std::filesystem::path> file;
  std::vector<std::string> settings;
  CaseData data;
  std::shared_ptr<const Callees> callees = std::make_shared<Callees>();

  [[nodiscard]] Case read(CaseUse use) const;
};

/// Keeps warnings in a Python list. Safe to call and to copy without the interpreter's lock.
WarningSink sink_into(const py::list& messages);

void bind_data(py::module_& module);
void bind_mesh(py::module_& module);
void bind_run(py::module_& module);

} // namespace kerf::python
