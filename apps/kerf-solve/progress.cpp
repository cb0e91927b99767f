#include "progress.hpp"

#include <fmt/format.h>

#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <utility>

namespace kerf {
namespace {

constexpr const char* clear_line = "\r\033[K";

std::string as_duration(double seconds) {
  const long long whole = std::llround(seconds);
  if (whole < 60) {
    return fmt::format("{} s", whole);
  }
  return whole < 3600 ? fmt::format("{} min {:02} s", whole / 60, whole % 60)
                      : fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

} // namespace

ProgressLine::ProgressLine(bool wanted) : visible_(wanted && isatty(STDERR_FILENO) == 1) {}

void ProgressLine::clear() {
  if (std::exchange(shown_at_, 0) > 0) {
    std::fputs(clear_line, stderr);
  }
}

void ProgressLine::show(const RunStatus& status) {
  constexpr double interval = 0.1;
  constexpr std::int64_t width = 20;
  const auto [first_step, step, steps, time, seconds] = status;
  if (step == steps) {
    clear();
    return;
  }
  if (!visible_ || seconds - shown_at_ < interval || step == first_step) {
    return;
  }
  shown_at_ = seconds;
  const double remaining =
      seconds * static_cast<double>(steps - step) / static_cast<double>(step - first_step);
  const std::string bar(static_cast<std::size_t>(width * step / steps), '#');
  const std::string line =
      fmt::format("{}[{:<{}}] step {}/{}  t = {:.4g}  {} remaining", clear_line, bar, width, step,
                  steps, time, as_duration(remaining));
  std::fputs(line.c_str(), stderr);
}

} // namespace kerf
