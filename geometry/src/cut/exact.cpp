#include "exact.hpp"

#include <charconv>
#include <cmath>
#include <limits>

namespace kerf::detail {
namespace {

constexpr int extended_digits = 64;
static_assert(std::numeric_limits<long double>::digits >= extended_digits);
static_assert(std::numeric_limits<unsigned long>::digits >= extended_digits);

int bit_count(const Integer& value) {
  return static_cast<int>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

/// Multiplies by two to the power of `exponent`.
void scale_by_power_of_two(Ratio& ratio, int exponent) {
  (exponent >= 0 ? ratio.numerator : ratio.denominator) <<=
      static_cast<mp_bitcnt_t>(std::abs(exponent));
}

} // namespace

void set_decimal(Ratio& result, double value) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), std::abs(value),
                                  std::chars_format::scientific)
                        .ptr;
  long digits = 0;
  int exponent = 1;
  const char* next = text.data();
  for (; *next != 'e'; ++next) {
    if (*next != '.') {
      digits = 10 * digits + (*next - '0');
      --exponent;
    }
  }
  int written_exponent = 0;
  std::from_chars(next + 2, end, written_exponent);
  exponent += next[1] == '-' ? -written_exponent : written_exponent;

  Integer& power = exponent >= 0 ? result.numerator : result.denominator;
  result.numerator = 1;
  result.denominator = 1;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  result.numerator *= value < 0 ? -digits : digits;
}

Rational decimal(double value) {
  Ratio ratio;
  set_decimal(ratio, value);
  Rational result(ratio.numerator, ratio.denominator);
  result.canonicalize();
  return result;
}

Integer round_down(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

Ratio difference(const Rational& a, const Rational& b) {
  if (a.get_den() == b.get_den()) {
    return {a.get_num() - b.get_num(), a.get_den()};
  }
  return {a.get_num() * b.get_den() - b.get_num() * a.get_den(), a.get_den() * b.get_den()};
}

long double extended(const Ratio& ratio) {
  const int sign = sgn(ratio.numerator);
  if (sign == 0) {
    return 0;
  }
  const int shift = extended_digits - 1 - bit_count(ratio.numerator) + bit_count(ratio.denominator);
  thread_local Ratio scaled;
  thread_local Integer quotient;
  thread_local Integer remainder;
  scaled = ratio;
  scale_by_power_of_two(scaled, shift);
  mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), scaled.numerator.get_mpz_t(),
              scaled.denominator.get_mpz_t());
  // An odd last bit stands for all that was cut off, so a second rounding meets no false tie.
  const unsigned long digits = quotient.get_ui() | (remainder == 0 ? 0UL : 1UL);
  return sign * std::ldexp(static_cast<long double>(digits), -shift);
}

PreciseNumber precise(const Ratio& ratio) {
  const double nearest = rounded(ratio);
  int exponent = 0;
  const auto mantissa = static_cast<long>(std::ldexp(std::frexp(nearest, &exponent), 53));
  exponent -= 53;
  thread_local Ratio rest;
  rest = ratio;
  scale_by_power_of_two(rest, -exponent);
  rest.numerator -= rest.denominator * mantissa;
  return {nearest, static_cast<double>(std::ldexp(extended(rest), exponent))};
}

} // namespace kerf::detail
