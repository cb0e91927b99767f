#pragma once

#include <filesystem>
#include <vector>

// What this process may use. Containers and batch systems set their limits through control groups,
// which are looked for under `root`. No limit is infinity.

namespace kerf {

/// The bytes that all processes here share: the machine's, or the control group's if that is less.
double machine_memory(const std::filesystem::path& root = "/");
/// The limit on this process's address space, in bytes.
double process_memory();

/// How many CPUs' worth of time the control group gives all its processes together.
double cpu_quota(const std::filesystem::path& root = "/");
/// The CPUs that this process may run on, in order; at least one.
std::vector<int> allowed_cpus();

} // namespace kerf
