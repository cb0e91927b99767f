#include "progress.hpp"

#include <fmt/format.h>

#include <unistd.h>

#include <cmath>
#include <cstdio>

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

ProgressLine::ProgressLine(bool wanted, std::int64_t first_step, std::int64_t steps)
    : visible_(wanted && isatty(STDERR_FILENO) == 1), first_step_(first_step), steps_(steps) {}

ProgressLine::~ProgressLine() {
  if (visible_) {
    std::fputs(clear_line, stderr);
  }
}

void ProgressLine::show(std::int64_t step, double time) {
  constexpr double interval = 0.1;
  constexpr std::int64_t width = 20;
  if (!visible_ || since_shown_.elapsed() < interval || step == first_step_) {
    return;
  }
  since_shown_.lap();
  const double remaining = since_start_.elapsed() * static_cast<double>(steps_ - step) /
                           static_cast<double>(step - first_step_);
  const std::string bar(static_cast<std::size_t>(width * step / steps_), '#');
  const std::string line =
      fmt::format("{}[{:<{}}] step {}/{}  t = {:.4g}  {} remaining", clear_line, bar, width, step,
                  steps_, time, as_duration(remaining));
  std::fputs(line.c_str(), stderr);
}

} // namespace kerf
