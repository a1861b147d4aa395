#include "vem/base/system_limits.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <fstream>

#include "vem/base/error.hpp"
#include "vem/base/rank_share.hpp"

namespace vem {
namespace {

/// A made-up proc and sys.
class SystemLimits : public testing::Test {
 protected:
  void SetUp() override { write("proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 100 kB\n"); }
  void TearDown() override { std::filesystem::remove_all(root); }

  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }

  const std::filesystem::path root = message(testing::TempDir(), "paravem_limits_", getpid());
};

TEST_F(SystemLimits, AreTheMachinesWithoutControlGroups) {
  EXPECT_EQ(shared_memory_room(root), 102400);
  EXPECT_EQ(cpu_quota(root), HUGE_VAL);
}

TEST_F(SystemLimits, ComeFromEachLevelOfVersion1) {
  write("proc/self/cgroup", "5:cpuset:/other\n4:memory:/job/step\n3:cpu,cpuacct:/job/step\n0::/\n");
  write("proc/self/mountinfo",
        "1 0 0:1 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n"
        "2 0 0:2 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  write("sys/fs/cgroup/memory/job/step/memory.limit_in_bytes", "5000\n");
  write("sys/fs/cgroup/memory/job/step/memory.stat", "rss 1\ntotal_rss 1000\n");
  EXPECT_EQ(shared_memory_room(root), 4000);
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "6000\n");
  write("sys/fs/cgroup/memory/job/memory.stat", "total_rss 3500\n");
  EXPECT_EQ(shared_memory_room(root), 2500);

  write("sys/fs/cgroup/cpu,cpuacct/job/step/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu,cpuacct/job/step/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cpu_quota(root), HUGE_VAL);
  write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "250000\n");
  write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cpu_quota(root), 2.5);
}

TEST_F(SystemLimits, AreFoundWhereAContainerMountsItsOwnGroup) {
  write("proc/self/cgroup", "4:memory:/docker/abc/inner\n");
  write("proc/self/mountinfo", "1 0 0:1 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n");
  write("sys/fs/cgroup/memory/memory.stat", "hierarchical_memory_limit 8000\ntotal_rss 500\n");
  EXPECT_EQ(shared_memory_room(root), 7500);
  write("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "3000\n");
  EXPECT_EQ(shared_memory_room(root), 3000);
}

TEST_F(SystemLimits, ComeFromEachLevelOfVersion2) {
  write("proc/self/cgroup", "0::/job/step\n");
  write("proc/self/mountinfo", "1 0 0:1 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n");
  write("sys/fs/cgroup/job/step/memory.max", "max\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/job/memory.max", "7000\n");
  write("sys/fs/cgroup/job/memory.stat", "anon 2000\n");
  write("sys/fs/cgroup/job/cpu.max", "150000 50000\n");
  EXPECT_EQ(shared_memory_room(root), 5000);
  EXPECT_EQ(cpu_quota(root), 3);
}

TEST(RankShare, OfAddressSpaceIsNotDivided) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &before), 0);
  rlimit limit = before;
  limit.rlim_cur = std::min(before.rlim_max, rlim_t{1} << 50);
  ASSERT_EQ(setrlimit(RLIMIT_AS, &limit), 0);
  const double room = shared_memory_room() / 16;
  limit.rlim_cur -= static_cast<rlim_t>(own_memory_room() - room);
  ASSERT_EQ(setrlimit(RLIMIT_AS, &limit), 0);
  const double share = memory_for_rank(4);
  setrlimit(RLIMIT_AS, &before);
  EXPECT_NEAR(share / room, 1, 0.05);
}

}  // namespace
}  // namespace vem
