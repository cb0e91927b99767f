#pragma once

#include "checkpoint.hpp"

#include "storage/hdf5.hpp"

// The small datasets of a checkpoint. docs/output.md gives the layout.

namespace kerf {

void write_numbers(storage::Hdf5Writer& file, const std::string& name,
                   std::span<const double> values);
std::vector<double> read_numbers(const storage::Hdf5Reader& file, const std::string& name);

void write_record(storage::Hdf5Writer& file, const RunRecord& record);
RunRecord read_record(const storage::Hdf5Reader& file);

} // namespace kerf
