#include "circle.hpp"

#include "vertex_limit.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numbers>

namespace kerf {
namespace {

/// digits × 10^exponent
struct ShortDecimal {
  std::int64_t digits = 0;
  int exponent = 0;
};

ShortDecimal short_decimal(double value) {
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  ShortDecimal decimal{0, 1};
  const char* at = text.data();
  for (; *at != 'e'; ++at) {
    if (*at >= '0' && *at <= '9') {
      decimal.digits = 10 * decimal.digits + (*at - '0');
      --decimal.exponent;
    }
  }
  int power = 0;
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, power);
  return {value < 0 ? -decimal.digits : decimal.digits, decimal.exponent + power};
}

} // namespace

int last_digit_place(double value) { return short_decimal(value).exponent; }

double decimal_sum(double a, double b) {
  double sum = a + b;
  if (a == 0 || b == 0 || !std::isfinite(sum)) {
    return sum;
  }
  ShortDecimal coarse = short_decimal(a);
  ShortDecimal fine = short_decimal(b);
  if (coarse.exponent < fine.exponent) {
    std::swap(coarse, fine);
  }
  for (; coarse.exponent > fine.exponent; --coarse.exponent) {
    if (std::abs(coarse.digits) > 100'000'000'000'000'000) {
      return sum; // more digits than a double has
    }
    coarse.digits *= 10;
  }
  const std::string text = fmt::format("{}e{}", coarse.digits + fine.digits, fine.exponent);
  std::from_chars(text.data(), text.data() + text.size(), sum);
  return sum;
}

double chord_angle(double radius, double tolerance) {
  return 4 * std::asin(std::sqrt(std::min(0.5 * tolerance / radius, 0.5)));
}

double circle_vertex_count(double radius, double tolerance) {
  return 4 * std::ceil(0.5 * std::numbers::pi / chord_angle(radius, tolerance));
}

Ring circle_ring(const Circle& circle, double tolerance) {
  const auto [center, radius] = circle;
  const double count = circle_vertex_count(radius, tolerance);
  check_vertex_estimate(count);
  const auto quarter = static_cast<std::size_t>(count) / 4;
  // One function for both coordinates gives the polygon all the symmetries of a square.
  const auto height = [&](std::size_t step) {
    return radius * std::sin(2 * std::numbers::pi * static_cast<double>(step) / count);
  };
  Ring ring(4 * quarter);
  ring[0] = {decimal_sum(center.x, radius), center.y};
  ring[quarter] = {center.x, decimal_sum(center.y, radius)};
  ring[2 * quarter] = {decimal_sum(center.x, -radius), center.y};
  ring[3 * quarter] = {center.x, decimal_sum(center.y, -radius)};
  for (std::size_t step = 1; step < quarter; ++step) {
    Vector offset{height(quarter - step), height(step)};
    for (std::size_t turn = 0; turn < 4; ++turn) {
      ring[turn * quarter + step] = center + offset;
      offset = {-offset.y, offset.x};
    }
  }
  return ring;
}

} // namespace kerf
