// The snippets of docs/library.md that run a case file.

#include <kerf/case/convergence.hpp>
#include <kerf/case/report.hpp>

#include <atomic>
#include <iostream>

int main() {
  const kerf::Case input = kerf::read_case("wave.toml", {"scheme.degree=2"});
  const kerf::RunResult result = kerf::run_case(input);
  std::cout << kerf::text_report(result);

  const std::atomic<bool> cancelled = false;
  const kerf::RunOptions options{
      .execution = kerf::Execution{.threads = 1},
      .warn = [](const std::string& message) { std::cerr << message << '\n'; },
      .progress = [](const kerf::RunStatus& now) { std::cerr << now.step << '\r'; },
      .stop = [&] { return cancelled ? std::optional<std::string>("the user") : std::nullopt; }};
  const std::vector<kerf::RunResult> runs = kerf::run_convergence(input, {8, 16}, options);

  const double order = kerf::observed_orders(runs[0], runs[1]).l2[0];
  return result.errors.value().l2[0] < 1e-3 && order > 2.8 ? 0 : 1;
}
