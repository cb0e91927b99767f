#include <kerf/solver/communicator.hpp>

#include "numerics/launcher.hpp"

#include <kerf/geometry/machine.hpp>

#include <mpi.h>

#include <numeric>

namespace kerf {
namespace {

/// Each CPU is divided among the ranks that may run on it.
double own_share_of_cpus(MPI_Comm machine) {
  const std::vector<int> own = allowed_cpus();
  int count = own.back() + 1;
  MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT, MPI_MAX, machine);
  std::vector<int> users(count);
  for (const int cpu : own) {
    users[cpu] = 1;
  }
  MPI_Allreduce(MPI_IN_PLACE, users.data(), count, MPI_INT, MPI_SUM, machine);
  return std::accumulate(own.begin(), own.end(), 0.0,
                         [&](double sum, int cpu) { return sum + 1.0 / users[cpu]; });
}

// MPI's default error handler ends the job, so no call's result needs checking.
class MpiRanks final : public Communicator {
public:
  explicit MpiRanks(bool initialize) : finalize_(initialize) {
    if (initialize) {
      int provided = 0;
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    }
    MPI_Comm_dup(MPI_COMM_WORLD, &world_);
    MPI_Comm_rank(world_, &rank_);
    MPI_Comm_size(world_, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(world_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &on_machine_);
    cpus_ = own_share_of_cpus(machine);
    MPI_Comm_free(&machine);
  }
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;
  ~MpiRanks() override {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized == 0) {
      MPI_Comm_free(&world_);
      if (finalize_) {
        MPI_Finalize();
      }
    }
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int ranks_on_machine() const override { return on_machine_; }
  [[nodiscard]] double cpu_share() const override { return cpus_; }

  void sum(std::span<double> values) const override { reduce(values, MPI_SUM); }
  void max(std::span<double> values) const override { reduce(values, MPI_MAX); }
  void broadcast(std::string& text, int root) const override {
    int length = count(text);
    MPI_Bcast(&length, 1, MPI_INT, root, world_);
    text.resize(length);
    MPI_Bcast(text.data(), length, MPI_CHAR, root, world_);
  }

  [[nodiscard]] std::vector<std::vector<double>>
  all_to_all(std::vector<std::vector<double>> outgoing) const override {
    std::vector<int> sent_counts(size_);
    std::vector<int> received_counts(size_);
    for (int rank = 0; rank < size_; ++rank) {
      sent_counts[rank] = count(outgoing[rank]);
    }
    MPI_Alltoall(sent_counts.data(), 1, MPI_INT, received_counts.data(), 1, MPI_INT, world_);
    std::vector<Message> sent;
    std::vector<Message> received;
    for (int rank = 0; rank < size_; ++rank) {
      sent.push_back({rank, std::move(outgoing[rank])});
      received.push_back({rank, std::vector<double>(received_counts[rank])});
    }
    start_exchange(sent, received);
    finish_exchange();
    for (int rank = 0; rank < size_; ++rank) {
      outgoing[rank] = std::move(received[rank].values);
    }
    return outgoing;
  }

  void start_exchange(std::span<const Message> outgoing,
                      std::span<Message> incoming) const override {
    for (auto& [rank, values] : incoming) {
      if (!values.empty()) {
        MPI_Irecv(values.data(), count(values), MPI_DOUBLE, rank, 0, world_,
                  &requests_.emplace_back());
      }
    }
    for (const auto& [rank, values] : outgoing) {
      if (!values.empty()) {
        MPI_Isend(values.data(), count(values), MPI_DOUBLE, rank, 0, world_,
                  &requests_.emplace_back());
      }
    }
  }
  void finish_exchange() const override {
    MPI_Waitall(count(requests_), requests_.data(), MPI_STATUSES_IGNORE);
    requests_.clear();
  }

private:
  template <class List> static int count(const List& list) { return static_cast<int>(list.size()); }

  /// In parts, as MPI counts with an int.
  void reduce(std::span<double> values, MPI_Op operation) const {
    constexpr std::size_t most = std::size_t{1} << 24;
    for (std::size_t first = 0; first < values.size(); first += most) {
      const auto part = values.subspan(first, std::min(most, values.size() - first));
      MPI_Allreduce(MPI_IN_PLACE, part.data(), count(part), MPI_DOUBLE, operation, world_);
    }
  }

  bool finalize_;
  MPI_Comm world_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int on_machine_ = 1;
  double cpus_ = 1;
  mutable std::vector<MPI_Request> requests_;
};

} // namespace

std::shared_ptr<const Communicator> launched_ranks() {
  int initialized = 0;
  MPI_Initialized(&initialized);
  const std::optional<Launch> launch = find_launch();
  const bool by_mpi = std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
  if (initialized == 0 && !by_mpi && (!launch || launch->copies <= 1)) {
    return std::make_shared<Communicator>();
  }
  auto ranks = std::make_shared<MpiRanks>(initialized == 0);
  if (launch && launch->copies != ranks->size()) {
    refuse_launch(*launch,
                  fmt::format("Kerf's MPI joins only {} of them, so the same work would be "
                              "done many times; use the launcher of the MPI that Kerf was "
                              "built with",
                              ranks->size()));
  }
  return ranks;
}

} // namespace kerf
