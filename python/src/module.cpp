#include "bindings.hpp"

PYBIND11_MODULE(_core, module) {
  namespace py = pybind11;
  module.attr("version") = KERF_VERSION;
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    const auto raise = [](const char* name, const std::exception& error) {
      PyErr_SetObject(py::module_::import("kerf._messages").attr(name).ptr(),
                      kerf::python::text_of(error.what()).ptr());
    };
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const kerf::InputError& error) {
      raise("InputError", error);
    } catch (const kerf::RunError& error) {
      raise("RunError", error);
    }
  });
  kerf::python::bind_calls(module);
  kerf::python::bind_data(module);
  kerf::python::bind_mesh(module);
  kerf::python::bind_run(module);
}
