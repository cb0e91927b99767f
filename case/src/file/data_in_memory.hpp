#pragma once

#include "file/case_tables.hpp"

// The entries { data = N } of a case. Each function throws InputError with the key.

namespace kerf {

bool is_data(const Entry& entry);

SampledSignal signal_from_data(const Entry& entry, const CaseSource& source);

/// These two note the data down in the case's description.
PropertyValue property_from_data(const Entry& entry, Case& input);
/// Its values are one unknown, or all if it is a function.
BatchField field_from_data(const Entry& entry, Case& input);

} // namespace kerf
