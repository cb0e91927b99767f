#include <kerf/solver/communicator.hpp>

#include <kerf/geometry/machine.hpp>
#include <kerf/solver/problem.hpp>

#include <algorithm>
#include <array>
#include <new>
#include <thread>

namespace kerf {
namespace {

/// An exception as numbers and text, which can travel between ranks.
struct ErrorRecord {
  enum class Kind : std::uint8_t { run, input, problem };
  Kind kind = Kind::run;
  std::string message{};
  ProblemError::Part part{};
  ProblemError::Item item{};
};

ErrorRecord record_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const ProblemError& problem) {
    return {ErrorRecord::Kind::problem, problem.what(), problem.part(), problem.item()};
  } catch (const InputError& input) {
    return {ErrorRecord::Kind::input, input.what()};
  } catch (const std::bad_alloc&) {
    return {ErrorRecord::Kind::run, "a rank ran out of memory"};
  } catch (const std::exception& other) {
    return {ErrorRecord::Kind::run, other.what()};
  } catch (...) {
    return {ErrorRecord::Kind::run, "a rank failed with an unknown exception"};
  }
}

ErrorRecord broadcast_record(const Communicator& ranks, ErrorRecord record, int root) {
  const auto* position = std::get_if<std::size_t>(&record.item);
  const auto* given_name = std::get_if<std::string>(&record.item);
  std::string name = given_name != nullptr ? *given_name : "";
  std::array numbers{static_cast<double>(record.kind), static_cast<double>(record.part),
                     position != nullptr ? static_cast<double>(*position + 1) : 0};
  ranks.max(numbers); // the other ranks hold zeros
  ranks.broadcast(record.message, root);
  ranks.broadcast(name, root);
  record.kind = static_cast<ErrorRecord::Kind>(numbers[0]);
  record.part = static_cast<ProblemError::Part>(numbers[1]);
  if (numbers[2] > 0) {
    record.item = static_cast<std::size_t>(numbers[2]) - 1;
  } else if (!name.empty()) {
    record.item = name;
  }
  return record;
}

} // namespace

double Communicator::cpu_share() const {
  return std::min(static_cast<double>(allowed_cpus().size()),
                  1.0 * std::thread::hardware_concurrency() / ranks_on_machine());
}

void Communicator::throw_together(const std::exception_ptr& error) const {
  double from_last = error ? size() - rank() : 0;
  max({&from_last, 1});
  if (from_last == 0) {
    return;
  }
  const int root = size() - static_cast<int>(from_last);
  const ErrorRecord record =
      broadcast_record(*this, rank() == root ? record_of(error) : ErrorRecord{}, root);
  if (rank() == root) {
    std::rethrow_exception(error);
  }
  switch (record.kind) {
  case ErrorRecord::Kind::problem:
    throw ProblemError(record.part, record.message, record.item);
  case ErrorRecord::Kind::input:
    throw InputError(record.message);
  case ErrorRecord::Kind::run:
    throw RunError(record.message);
  }
}

void Communicator::together(const std::function<void()>& work) const {
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  throw_together(error);
}

} // namespace kerf
