#pragma once

#include <kerf/case/run.hpp>

#include <span>
#include <string>

// What kerf-solve prints. docs/output.md gives the keys of the JSON.

namespace kerf {

/// Each describes the last run and, if there are several, the convergence of all.
std::string text_report(std::span<const RunResult> runs);
std::string json_report(std::span<const RunResult> runs);

inline std::string text_report(const RunResult& run) { return text_report({&run, 1}); }
inline std::string json_report(const RunResult& run) { return json_report({&run, 1}); }

} // namespace kerf
