#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace kerf {

/// The processes that share one simulation. This base class is a single process.
/// Every rank must make the collective calls in the same order.
class Communicator {
public:
  /// Values on their way to or from another rank.
  struct Message {
    int rank = 0;
    std::vector<double> values;
  };

  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }
  /// How many of the ranks share this machine's memory.
  [[nodiscard]] virtual int ranks_on_machine() const { return 1; }
  /// How many CPUs this rank has to itself, counting shares of those that others may use too.
  [[nodiscard]] virtual double cpu_share() const;

  /// Collective: each entry becomes its sum over the ranks.
  virtual void sum(std::span<double> /*values*/) const {}
  /// Collective: each entry becomes its maximum over the ranks.
  virtual void max(std::span<double> /*values*/) const {}
  /// Collective: every rank gets the text of `root`.
  virtual void broadcast(std::string& /*text*/, int /*root*/) const {}
  /// Collective: sends entry r to rank r, and returns what each rank sent here.
  [[nodiscard]] virtual std::vector<std::vector<double>>
  all_to_all(std::vector<std::vector<double>> outgoing) const {
    return outgoing;
  }

  /// Starts sending and receiving. `incoming` must have its sizes; both are in use until
  /// `finish_exchange` returns.
  virtual void start_exchange(std::span<const Message> /*outgoing*/,
                              std::span<Message> /*incoming*/) const {}
  virtual void finish_exchange() const {}

  /// Collective: if any rank passes an error, every rank throws that of the lowest such rank.
  void throw_together(const std::exception_ptr& error) const;
  /// Collective: runs work that makes no collective call; if it throws on any rank, all throw.
  void together(const std::function<void()>& work) const;
};

/// All ranks of the launcher (mpirun, srun) that started this program, or a single process if
/// none did or Kerf was built without MPI. Call it once. Link `kerf::parallel` for it.
/// Throws InputError if the launcher started more copies than MPI can join.
std::shared_ptr<const Communicator> launched_ranks();

} // namespace kerf
