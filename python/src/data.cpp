// Arrays and functions as the data of a case.

#include "bindings.hpp"

namespace kerf::python {
namespace {

/// The solver copies and drops its callables on any thread.
std::shared_ptr<py::object> shared(const py::object& object) {
  return {new py::object(object), [](py::object* held) {
            const py::gil_scoped_acquire lock;
            delete held;
          }};
}

void copy_result(const py::object& result, std::span<double> values) {
  const Reals array = result;
  if (std::cmp_not_equal(array.size(), values.size())) {
    throw InputError("a function gave the wrong number of values");
  }
  std::copy_n(array.data(), values.size(), values.begin());
}

BatchField field_of(const py::function& function, const Request& request) {
  return {[held = shared(function), callees = request.callees](
              std::span<const Point> points, double time, std::span<double> values) {
    if (points.empty()) {
      return;
    }
    std::vector<double> x(points.size());
    std::vector<double> y(points.size());
    std::ranges::transform(points, x.begin(), &Point::x);
    std::ranges::transform(points, y.begin(), &Point::y);
    const CallingBack call(*callees);
    copy_result((*held)(array_of(x), array_of(y), time, values.size() / points.size()), values);
  }};
}

SignalFunction signal_of(const py::function& function) {
  return {[held = shared(function)](std::span<const double> times, std::span<double> values) {
    const py::gil_scoped_acquire lock;
    copy_result((*held)(array_of(times)), values);
  }};
}

RasterValues raster_of(const Reals& values, const Reals& x, const Reals& y) {
  if (values.ndim() != 2) {
    throw InputError("a raster has two dimensions");
  }
  return {{static_cast<std::size_t>(values.shape(0)), static_cast<std::size_t>(values.shape(1)),
           copy_of(values)},
          copy_of(x),
          copy_of(y)};
}

std::size_t add_datum(Request& request, CaseDatum datum) {
  request.data.push_back(std::move(datum));
  return request.data.size() - 1;
}

} // namespace

Case Request::read(CaseUse use) const {
  return text ? parse_case(*text, {}, settings, use, data)
              : read_case(file.value(), settings, use, data);
}

WarningSink sink_into(const py::list& messages) {
  return [held = shared(messages)](const std::string& message) {
    const py::gil_scoped_acquire lock;
    held->attr("append")(text_of(message));
  };
}

void bind_data(py::module_& module) {
  py::class_<Request>(module, "Request")
      .def(py::init())
      .def_readwrite("text", &Request::text)
      .def_readwrite("file", &Request::file)
      .def_readwrite("settings", &Request::settings)
      .def("add_samples",
           [](Request& request, const Reals& times, const Reals& values) {
             return add_datum(request, SignalValues{copy_of(times), copy_of(values)});
           })
      .def("add_signal",
           [](Request& request, const py::function& function) {
             return add_datum(request, signal_of(function));
           })
      .def("add_raster", [](Request& request, const Reals& values, const Reals& x,
                            const Reals& y) { return add_datum(request, raster_of(values, x, y)); })
      .def("add_field", [](Request& request, const py::function& function) {
        return add_datum(request, field_of(function, request));
      });
}

} // namespace kerf::python
