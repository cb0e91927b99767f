#include "expression/batch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace kerf {
namespace {

/// Runs each instruction over a block of points before the next, so that choosing it costs little
/// and its loop is vectorized. What is the same at all points is computed once a call.
class BlockEvaluator {
public:
  explicit BlockEvaluator(Expressions expressions) : expressions_(std::move(expressions)) {
    const Code& code = expressions_.code();
    const auto is_uniform = [&](Register place) {
      return !code.depends_on[place][x] && !code.depends_on[place][y];
    };
    std::set<Register> read(code.results.begin(), code.results.end());
    for (const Instruction& instruction : code.instructions) {
      if (is_uniform(instruction.result)) {
        per_call_.push_back(instruction);
      } else {
        per_point_.push_back(instruction);
        read.insert(instruction.operands.begin(), instruction.operands.end());
      }
    }
    std::ranges::copy_if(read, std::back_inserter(spread_), is_uniform);
    widest_ = std::clamp<std::size_t>(cached_values / code.registers.size(), 1, most_points);
  }

  void operator()(std::span<const Point> points, double time, std::span<double> values) const {
    const Code& code = expressions_.code();
    if (points.size() == 1 && code.registers.size() <= Code::most_on_stack) {
      std::array<double, Code::most_on_stack> work; // filled as it is used
      work[x] = points[0].x;
      work[y] = points[0].y;
      work[t] = time;
      code.run(std::span(work).first(t + 1), work.data(), values);
    } else {
      run_in_blocks(points, time, values);
    }
  }

private:
  static constexpr Register x = 0;
  static constexpr Register y = 1;
  static constexpr Register t = 2;
  static constexpr std::size_t most_points = 64;
  static constexpr std::size_t cached_values = std::size_t{1} << 15;

  /// For each register, its value at each point of a block.
  struct Rows {
    double* first;
    std::size_t width;
    double* operator[](Register place) const { return first + place * width; }
  };

  [[gnu::noinline]] // or a call for one point would pay for this one's registers
  void
  run_in_blocks(std::span<const Point> points, double time, std::span<double> values) const {
    const Code& code = expressions_.code();
    const std::size_t width = std::min(points.size(), widest_);
    thread_local std::vector<double> work;
    work.resize(std::max(work.size(), (1 + width) * code.registers.size()));
    const Rows rows{work.data() + code.registers.size(), width};

    work[t] = time;
    for (const auto& [place, constant] : code.constants_read) {
      work[place] = constant;
    }
    for (const Instruction& instruction : per_call_) {
      instruction.run(work.data());
    }
    for (const Register place : spread_) {
      std::fill_n(rows[place], width, work[place]);
    }
    for (std::size_t done = 0; done < points.size(); done += width) {
      const auto block = points.subspan(done, std::min(width, points.size() - done));
      run_block(block, rows);
      collect(block, time, rows, values.subspan(done * code.results.size()));
    }
  }

  void run_block(std::span<const Point> block, Rows rows) const {
    std::ranges::transform(block, rows[x], &Point::x);
    std::ranges::transform(block, rows[y], &Point::y);
    for (const Instruction& instruction : per_point_) {
      const double* a = rows[instruction.operands[0]];
      const double* b = rows[instruction.operands[1]];
      const double* c = rows[instruction.operands[2]];
      double* result = rows[instruction.result];
      with_arithmetic(instruction.operation, [&](auto arithmetic) {
        for (std::size_t k = 0; k < block.size(); ++k) {
          result[k] = arithmetic(a[k], b[k], c[k]);
        }
      });
    }
  }

  void collect(std::span<const Point> block, double time, Rows rows,
               std::span<double> values) const {
    const Code& code = expressions_.code();
    for (std::size_t k = 0, at = 0; k < block.size(); ++k) {
      for (std::size_t expression = 0; expression < code.results.size(); ++expression, ++at) {
        values[at] = rows[code.results[expression]][k];
        if (!std::isfinite(values[at]) && !code.sources.empty()) {
          code.refuse(expression, values[at], std::array{block[k].x, block[k].y, time});
        }
      }
    }
  }

  Expressions expressions_;
  std::vector<Instruction> per_call_;
  std::vector<Instruction> per_point_;
  std::vector<Register> spread_; ///< The same at all points, and read at each.
  std::size_t widest_ = 1;
};

} // namespace

BatchField batch_field(const Expressions& expressions) { return {BlockEvaluator(expressions)}; }

} // namespace kerf
