#pragma once

#include <pybind11/pybind11.h>

#include <optional>

// Calls from Python into the library, and back.

namespace kerf::python {

/// Lets other threads run Python during some work. The interpreter's exit waits for that work, as a
/// thread that takes the lock back after the exit would abort the process.
class Unlocked {
public:
  /// Throws SystemExit in a daemon thread once the exit has begun.
  Unlocked();
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

private:
  std::optional<pybind11::gil_scoped_release> release_;
};

/// Stands for the functions of one case.
struct Callees {};

/// While it lives, this thread is inside one of a case's functions.
class CallingBack {
public:
  explicit CallingBack(const Callees& callees);
  CallingBack(const CallingBack&) = delete;
  CallingBack& operator=(const CallingBack&) = delete;
  ~CallingBack();

  static bool is_in(const Callees& callees);

private:
  pybind11::gil_scoped_acquire lock_;
};

void bind_calls(pybind11::module_& module);

} // namespace kerf::python
