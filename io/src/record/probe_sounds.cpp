#include "probe_sounds.hpp"

#include "file_names.hpp"
#include "resample.hpp"

#include <kerf/solver/csv.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>

namespace kerf {
namespace {

/// One unknown at each probe, for every step from `start` on.
struct ProbeRecords {
  double start = 0;
  std::vector<std::vector<double>> values;
};

ProbeRecords read_probe_records(const std::filesystem::path& file, std::size_t header_bytes,
                                std::size_t probes, std::size_t unknowns, std::size_t unknown) {
  const auto unreadable = [&] {
    return RunError(fmt::format("cannot write the WAV files: {} was changed or removed during the "
                                "run",
                                file.string()));
  };
  std::ifstream stream(file, std::ios::binary);
  if (!stream.seekg(static_cast<std::streamoff>(header_bytes))) {
    throw unreadable();
  }
  ProbeRecords records{0, std::vector<std::vector<double>>(probes)};
  std::vector<double> row(2 + probes * unknowns);
  for (std::string line; std::getline(stream, line);) {
    const char* const end = line.data() + line.size();
    const char* next = line.data();
    for (double& cell : row) {
      const auto [stop, error] = std::from_chars(next, end, cell);
      if (stop == next) {
        throw unreadable();
      }
      cell = error == std::errc() ? cell : 0; // a subnormal number may be out of range
      next = stop == end ? end : stop + 1;
    }
    records.start = records.values[0].empty() ? row[1] : records.start;
    for (std::size_t probe = 0; probe < probes; ++probe) {
      records.values[probe].push_back(row[2 + probe * unknowns + unknown]);
    }
  }
  return records;
}

/// One channel of plain PCM, which every program reads.
std::string wav_bytes(const std::vector<double>& values, double full_scale, const WavPlan& plan) {
  const int width = plan.bits / 8;
  const std::int64_t data_bytes = std::ssize(values) * width;
  std::string bytes;
  const auto put = [&](std::int64_t number, int size) {
    for (int k = 0; k < size; ++k) {
      bytes += static_cast<char>(number >> (8 * k) & 0xff);
    }
  };
  bytes += "RIFF";
  put(36 + data_bytes + data_bytes % 2, 4);
  bytes += "WAVEfmt ";
  put(16, 4); // the size of this chunk
  put(1, 2);  // PCM
  put(1, 2);  // channels
  put(plan.rate, 4);
  put(std::int64_t{plan.rate} * width, 4);
  put(width, 2);
  put(plan.bits, 2);
  bytes += "data";
  put(data_bytes, 4);
  const double levels = std::ldexp(1.0, plan.bits - 1);
  for (const double value : values) {
    put(std::llround(value / full_scale * levels), width);
  }
  put(0, static_cast<int>(data_bytes % 2));
  return bytes;
}

} // namespace

void write_probe_sounds(const RunDirectory& directory, const Simulation& simulation,
                        const WavPlan& plan, const std::vector<std::string>& probe_names,
                        std::size_t header_bytes) {
  const std::vector<std::string> unknowns = component_names(simulation.problem().equation);
  const ProbeRecords records =
      read_probe_records(directory.path() / probes_name, header_bytes, probe_names.size(),
                         unknowns.size(), plan.unknown);
  const std::size_t rows = records.values[0].size();
  if (rows == 0) {
    return; // a restart at the last step, in another directory
  }
  const double length = simulation.time() - records.start;
  const double intervals = length * plan.rate;
  const auto count = static_cast<std::size_t>(intervals * (1 + 1e-12)) + 1;
  const double stride = count > 1 ? static_cast<double>(rows - 1) / intervals : 1;

  // Each probe is resampled twice, so that only one is in memory at the new rate.
  double peak = 0;
  for (const std::vector<double>& record : records.values) {
    for (const double value : resampled(record, stride, count)) {
      peak = std::max(peak, std::abs(value));
    }
  }
  constexpr double loudest = 0.9; // players need room between samples
  const double full_scale = std::isnormal(peak) ? peak / loudest : 1;
  std::string table = csv_header({"file", "field", "start", "full_scale"});
  std::string field = csv_header({unknowns[plan.unknown]});
  field.pop_back();
  for (std::size_t probe = 0; probe < probe_names.size(); ++probe) {
    const std::string name = sound_name(probe_names[probe]);
    directory.write(name,
                    wav_bytes(resampled(records.values[probe], stride, count), full_scale, plan));
    table += fmt::format("{},{},{},{}\n", name, field, records.start, full_scale);
  }
  directory.write(sound_scale_name, table);
}

} // namespace kerf
