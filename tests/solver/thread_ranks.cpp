#include "thread_ranks.hpp"

#include "problems.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <thread>

namespace kerf::test {
namespace {

struct Post {
  std::mutex mutex;
  std::condition_variable delivered;
  std::map<std::tuple<int, int, bool>, std::deque<std::vector<double>>> boxes;
  std::vector<bool> gone;
};

class ThreadRank final : public Communicator {
public:
  ThreadRank(Post& post, int rank, int size) : post_(post), rank_(rank), size_(size) {}

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int ranks_on_machine() const override { return size_; }

  void sum(std::span<double> values) const override { reduce(values, std::plus()); }
  void max(std::span<double> values) const override {
    reduce(values, [](double a, double b) { return std::max(a, b); });
  }
  void broadcast(std::string& text, int root) const override {
    const auto all = all_to_all(std::vector(size_, std::vector<double>(text.begin(), text.end())));
    text.assign(all[root].begin(), all[root].end());
  }
  [[nodiscard]] std::vector<std::vector<double>>
  all_to_all(std::vector<std::vector<double>> outgoing) const override {
    for (int other = 0; other < size_; ++other) {
      send(other, true, outgoing[other]);
    }
    for (int other = 0; other < size_; ++other) {
      outgoing[other] = receive(other, true);
    }
    return outgoing;
  }
  void start_exchange(std::span<const Message> outgoing,
                      std::span<Message> incoming) const override {
    for (const auto& [other, values] : outgoing) {
      send(other, false, values);
    }
    incoming_ = incoming;
  }
  void finish_exchange() const override {
    for (auto& [other, values] : incoming_) {
      values = receive(other, false);
    }
  }

private:
  void reduce(std::span<double> values, const std::function<double(double, double)>& join) const {
    const auto all = all_to_all(std::vector(size_, std::vector(values.begin(), values.end())));
    for (std::size_t k = 0; k < values.size(); ++k) {
      values[k] = all[0].at(k);
      for (int other = 1; other < size_; ++other) {
        values[k] = join(values[k], all[other].at(k));
      }
    }
  }
  void send(int to, bool collective, const std::vector<double>& values) const {
    const std::scoped_lock lock(post_.mutex);
    post_.boxes[{rank_, to, collective}].push_back(values);
    post_.delivered.notify_all();
  }
  [[nodiscard]] std::vector<double> receive(int from, bool collective) const {
    std::unique_lock lock(post_.mutex);
    auto& box = post_.boxes[{from, rank_, collective}];
    post_.delivered.wait_for(lock, std::chrono::minutes(5),
                             [&] { return !box.empty() || post_.gone[from]; });
    if (box.empty()) {
      throw std::logic_error("left waiting");
    }
    std::vector<double> values = std::move(box.front());
    box.pop_front();
    return values;
  }

  Post& post_;
  int rank_, size_;
  mutable std::span<Message> incoming_;
};

} // namespace

std::vector<std::string> on_ranks(int count, const std::function<void(const Ranks&)>& work) {
  Post post;
  post.gone.resize(count);
  std::vector<std::string> errors(count);
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (int rank = 0; rank < count; ++rank) {
    threads.emplace_back([&, rank] {
      try {
        work(std::make_shared<ThreadRank>(post, rank, count));
      } catch (const std::exception& error) {
        errors[rank] = error.what();
      }
      const std::scoped_lock lock(post.mutex);
      post.gone[rank] = true;
      post.delivered.notify_all();
    });
  }
  threads.clear();
  return errors;
}

void check_ranks_and_restart(const Mesh& mesh, const Problem& problem, int degree, int steps) {
  Simulation alone(mesh, with_steps(problem, mesh, {degree}, steps), {degree}, {.threads = 1});
  alone.advance(steps / 2);
  const Progress progress = alone.progress();
  const std::vector<double> halfway = all_coefficients(alone);
  alone.run();
  const std::vector<double> expected = all_coefficients(alone);
  const auto failures = on_ranks(3, [&](const Ranks& ranks) {
    for (const bool restarts : {false, true}) {
      Simulation shared(mesh, alone.problem(), {degree},
                        {.threads = 2, .steps_per_pass = 3, .ranks = ranks});
      const std::size_t first = shared.own_cells().begin.value() * shared.coefficients_per_cell();
      std::vector<double> own(shared.own_cells().size() * shared.coefficients_per_cell());
      if (restarts) {
        shared.set_coefficients(shared.own_cells(), std::span(halfway).subspan(first));
        shared.resume(progress);
      }
      shared.run();
      shared.get_coefficients(shared.own_cells(), own);
      ranks->together([&] {
        for (std::size_t k = 0; k < own.size(); ++k) {
          if (const double gap = std::abs(own[k] - expected[first + k]); !(gap < 1e-11)) {
            throw InputError(fmt::format("degree {} differs by {} {} a restart", degree, gap,
                                         restarts ? "after" : "without"));
          }
        }
      });
    }
  });
  BOOST_TEST(failures == std::vector<std::string>(3), boost::test_tools::per_element());
}

} // namespace kerf::test
