#include <kerf/geometry/limits.hpp>
#include <kerf/geometry/machine.hpp>

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <functional>
#include <limits>
#include <numeric>
#include <string>
#include <thread>

namespace kerf {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// A file's first or second word. A missing file, `max` and −1 all mean no limit.
double limit_in(const std::filesystem::path& file, int word = 0) {
  std::ifstream text(file);
  double value = 0;
  for (int k = 0; k <= word; ++k) {
    text >> value;
  }
  return text && value > 0 ? value : unlimited;
}

/// The least limit of this process's group and of those above it, in both versions of the
/// interface. A container sees only the end of its group's path, so every stretch from the top is
/// tried.
double least_over_groups(const std::filesystem::path& root, const std::string& controller,
                         const std::function<double(const std::filesystem::path&)>& limit_of) {
  double least = unlimited;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() &&
        ("," + controllers + ",").find("," + controller + ",") == std::string::npos) {
      continue;
    }
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    least = std::min(least, limit_of(folder));
    for (const std::filesystem::path& name : std::filesystem::path(path).relative_path()) {
      least = std::min(least, limit_of(folder /= name));
    }
  }
  return least;
}

} // namespace

double machine_memory(const std::filesystem::path& root) {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(physical, least_over_groups(root, "memory", [](const auto& group) {
                    return std::min(limit_in(group / "memory.max"),
                                    limit_in(group / "memory.limit_in_bytes"));
                  }));
}

double process_memory() {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  return limit.rlim_cur == RLIM_INFINITY ? unlimited : static_cast<double>(limit.rlim_cur);
}

// GMP ends the process if an allocation fails, so a limit on the address space counts too.
double usable_memory() { return std::min(machine_memory(), process_memory()); }

double cpu_quota(const std::filesystem::path& root) {
  return least_over_groups(root, "cpu", [](const auto& group) {
    const auto share = [](double quota, double period) {
      return period < unlimited ? quota / period : unlimited;
    };
    return std::min(
        share(limit_in(group / "cpu.max"), limit_in(group / "cpu.max", 1)),
        share(limit_in(group / "cpu.cfs_quota_us"), limit_in(group / "cpu.cfs_period_us")));
  });
}

std::vector<int> allowed_cpus() {
  std::vector<int> cpus;
#ifdef CPU_SETSIZE
  if (cpu_set_t mask; sched_getaffinity(0, sizeof(mask), &mask) == 0) {
    for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
      if (CPU_ISSET(cpu, &mask)) {
        cpus.push_back(cpu);
      }
    }
  }
#endif
  if (cpus.empty()) {
    cpus.resize(std::max(1U, std::thread::hardware_concurrency()));
    std::iota(cpus.begin(), cpus.end(), 0);
  }
  return cpus;
}

} // namespace kerf
