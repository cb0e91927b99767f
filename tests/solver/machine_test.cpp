#include "problems.hpp"

#include "support/hard_cases.hpp"

#include <kerf/geometry/machine.hpp>
#include <kerf/solver/memory.hpp>

#include <boost/test/unit_test.hpp>

#include <sched.h>
#include <sys/resource.h>

#include <thread>

namespace kerf::test {
namespace {

struct MockRoot {
  ScratchDir folder;

  explicit MockRoot(const std::map<std::string, std::string>& files) {
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories((folder.path() / name).parent_path());
      std::ignore = folder.write(name, text);
    }
  }
};

class FourOnOneMachine final : public Communicator {
  [[nodiscard]] int size() const override { return 4; }
  [[nodiscard]] int ranks_on_machine() const override { return 4; }
};

} // namespace

BOOST_AUTO_TEST_SUITE(machine)

BOOST_AUTO_TEST_CASE(control_groups_of_both_versions_set_limits) {
  const MockRoot job({{"proc/self/cgroup", "0::/job/step\n"},
                      {"sys/fs/cgroup/job/memory.max", "500000000\n"},
                      {"sys/fs/cgroup/job/cpu.max", "max 100000\n"},
                      {"sys/fs/cgroup/job/step/memory.max", "max\n"},
                      {"sys/fs/cgroup/job/step/cpu.max", "150000 100000\n"}});
  BOOST_TEST(machine_memory(job.folder.path()) == 5e8);
  BOOST_TEST(cpu_quota(job.folder.path()) == 1.5);

  const MockRoot container({{"proc/self/cgroup", "5:cpuset:/a\n4:cpu,cpuacct:/a\n3:memory:/a\n"},
                            {"sys/fs/cgroup/memory/memory.limit_in_bytes", "300000000\n"},
                            {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000\n"},
                            {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  BOOST_TEST(machine_memory(container.folder.path()) == 3e8);
  BOOST_TEST(cpu_quota(container.folder.path()) == 2);

  const MockRoot free({{"proc/self/cgroup", "4:cpu:/\n"},
                       {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                       {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}});
  BOOST_TEST(machine_memory(free.folder.path()) > 5e8);
  BOOST_TEST(std::isinf(cpu_quota(free.folder.path())));
}

BOOST_AUTO_TEST_CASE(ulimit_holds_for_each_rank_alone) {
  const Problem problem{.equation = Advection{{1, 0}}};
  const auto fits = [&](const Communicator& ranks) {
    rlimit before{};
    getrlimit(RLIMIT_AS, &before);
    const rlimit limited{1'200'000'000, before.rlim_max};
    setrlimit(RLIMIT_AS, &limited);
    bool refused = false;
    try {
      check_memory({9400.0 * 9400}, problem, {}, ranks); // 1.4 GB
    } catch (const std::exception&) { // the message itself may find no room under the limit
      refused = true;
    }
    setrlimit(RLIMIT_AS, &before);
    return !refused;
  };
#ifndef __SANITIZE_ADDRESS__ // its shadow memory is far beyond any such limit
  BOOST_TEST(!fits(Communicator()));
  BOOST_TEST(fits(FourOnOneMachine()));
#endif
}

BOOST_AUTO_TEST_CASE(threads_keep_to_the_allowed_cpus) {
  const Mesh mesh = make_mesh(unit_grid(300, 300), {});
  int threads = 0;
  std::jthread([&] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(allowed_cpus().front(), &one);
    sched_setaffinity(0, sizeof(one), &one);
    threads = Simulation(mesh, closed_room(mesh)).setup().threads;
  }).join();
  BOOST_TEST((threads == 1 || std::getenv("OMP_NUM_THREADS") != nullptr));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
