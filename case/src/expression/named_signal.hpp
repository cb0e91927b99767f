#pragma once

#include <kerf/case/signal.hpp>

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

namespace kerf {

/// A signal that expressions can call. Its file is read when a value is first needed, so that a
/// mesh can be made without it.
class NamedSignal {
public:
  NamedSignal(std::string name, std::string origin)
      : name_(std::move(name)), origin_(std::move(origin)) {}

  /// Comes after the name, since the keys that say how to read may hold expressions.
  void set_reader(std::function<SampledSignal()> reader) { reader_ = std::move(reader); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_read() const { return is_read_.load(std::memory_order_acquire); }
  /// Throws InputError. Safe to call from many threads.
  [[nodiscard]] const SampledSignal& samples() const {
    if (!is_read()) {
      read();
    }
    return *samples_;
  }

private:
  void read() const;

  std::string name_;
  std::string origin_;
  std::function<SampledSignal()> reader_;
  mutable std::mutex reading_;
  mutable std::atomic<bool> is_read_ = false;
  mutable std::optional<SampledSignal> samples_;
};

using NamedSignals = std::map<std::string, std::shared_ptr<NamedSignal>, std::less<>>;

} // namespace kerf
