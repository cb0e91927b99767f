#pragma once

#include "report/json.hpp"

#include <kerf/case/run.hpp>

namespace kerf {

// Of a run that has answers.
void add_answers(const RunResult& run, Json& report);
std::string answer_tables(const RunResult& run);

} // namespace kerf
