#include "calls.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

namespace kerf::python {
namespace {

namespace py = pybind11;

/// The interpreter's lock guards it.
struct Gate {
  int at_work = 0;
  std::optional<std::thread::id> exiting;
};

Gate& the_gate() {
  static Gate gate;
  return gate;
}

std::vector<const Callees*>& callees_of_thread() {
  thread_local std::vector<const Callees*> all;
  return all;
}

void close_gate() {
  the_gate().exiting = std::this_thread::get_id();
  while (the_gate().at_work > 0) {
    const py::gil_scoped_release unlock;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

} // namespace

Unlocked::Unlocked() {
  if (the_gate().exiting && the_gate().exiting != std::this_thread::get_id()) {
    PyErr_SetNone(PyExc_SystemExit);
    throw py::error_already_set();
  }
  ++the_gate().at_work;
  release_.emplace();
}

Unlocked::~Unlocked() {
  release_.reset();
  --the_gate().at_work;
}

CallingBack::CallingBack(const Callees& callees) { callees_of_thread().push_back(&callees); }
CallingBack::~CallingBack() { callees_of_thread().pop_back(); }

bool CallingBack::is_in(const Callees& callees) {
  return std::ranges::count(callees_of_thread(), &callees) > 0;
}

void bind_calls(py::module_& module) {
  module.def("close_gate", close_gate);
  module.def("forget_threads", [] { the_gate() = {}; });
}

} // namespace kerf::python
