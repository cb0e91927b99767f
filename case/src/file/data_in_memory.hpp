#pragma once

#include "file/case_tables.hpp"

// The entries { data = N } of a case. Each function throws InputError with the key.

namespace kerf {

bool is_data(const Entry& entry);
/// Whether it is data that is a function of the place.
bool is_function(const Entry& entry, const CaseSource& source);

SampledSignal signal_from_data(const Entry& entry, const CaseSource& source);
DataGrid raster_from_data(const Entry& entry, const CaseSource& source,
                          const DataGridOptions& options);
PropertyValue property_from_function(const Entry& entry, const Case& input);
/// It notes the function down in the case's description.
Field field_from_function(const Entry& entry, Case& input);

} // namespace kerf
