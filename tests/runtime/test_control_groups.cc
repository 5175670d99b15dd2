// Control groups, read from a made-up /proc and /sys.
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "runtime/system/control_groups.h"

namespace sdc::test {
namespace {

namespace fs = std::filesystem;

class ControlGroups : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string name = fs::temp_directory_path() / "superdc-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    root_ = name;
  }
  void TearDown() override { fs::remove_all(root_); }

  void write(const std::string& path, const std::string& contents) const {
    fs::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << contents;
  }
  double headroom() const { return control_group_headroom(1e9, root_.c_str()); }
  double processors() const { return control_group_processors(root_.c_str()); }

 private:
  fs::path root_;
};

TEST_F(ControlGroups, NoneMeansNoLimit) {
  EXPECT_TRUE(std::isinf(headroom()));
  EXPECT_TRUE(std::isinf(processors()));
}

TEST_F(ControlGroups, Version2TakesTheTightestAncestorAndIgnoresCachedFiles) {
  write("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  write("proc/self/mountinfo",
        "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 21 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  write("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  EXPECT_TRUE(std::isinf(headroom()));
  write("sys/fs/cgroup/slurm/memory.max", "90000000\n");
  write("sys/fs/cgroup/slurm/job_7/memory.max", "50000000\n");
  write("sys/fs/cgroup/slurm/job_7/memory.stat", "anon 7000000\nfile 40000000\nshmem 1000000\nanon_thp 2000000\n");
  EXPECT_EQ(headroom(), 42e6);
  write("sys/fs/cgroup/slurm/memory.stat", "anon 95000000\n");
  EXPECT_EQ(headroom(), 0);
}

TEST_F(ControlGroups, Version1InAContainerThatMountsOnlyItsOwnGroup) {
  write("proc/self/cgroup", "5:cpu,cpuacct:/box/a\n4:blkio,memory:/box/a\n0::/\n");
  write("proc/self/mountinfo",
        "31 30 0:27 /box/a /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"
        "32 30 0:28 /box/a /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,blkio,memory\n");
  write("sys/fs/cgroup/cpu/memory.limit_in_bytes", "1\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_TRUE(std::isinf(headroom()));
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "64000000\n");
  write("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_cache 30000000\ntotal_rss 4000000\n");
  EXPECT_EQ(headroom(), 60e6);
}

TEST_F(ControlGroups, Version2QuotaIsTheTightestAncestors) {
  write("proc/self/cgroup", "0::/pod/box\n");
  write("proc/self/mountinfo", "30 21 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");
  for (const char* none : {"max 100000\n", "", "200000\n", "200000 0\n", "two cores\n"}) {
    write("sys/fs/cgroup/pod/box/cpu.max", none);
    EXPECT_TRUE(std::isinf(processors())) << none;
  }
  write("sys/fs/cgroup/pod/box/cpu.max", "200000 50000\n");
  EXPECT_EQ(processors(), 4);
  write("sys/fs/cgroup/pod/cpu.max", "150000 100000\n");
  EXPECT_EQ(processors(), 1.5);
}

TEST_F(ControlGroups, Version2QuotaInANamespaceOfItsOwn) {
  write("proc/self/cgroup", "0::/\n");
  write("proc/self/mountinfo", "30 21 0:26 / /sys/fs/cgroup ro - cgroup2 cgroup rw\n");
  write("sys/fs/cgroup/cpu.max", "200000 100000\n");
  EXPECT_EQ(processors(), 2);
}

TEST_F(ControlGroups, Version1QuotaIsThatOfTheControllerCpu) {
  write("proc/self/cgroup", "6:cpuset:/box\n5:cpu,cpuacct:/box\n1:name=systemd:/box\n");
  write("proc/self/mountinfo",
        "31 30 0:27 /box /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n"
        "32 30 0:28 /box /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n");
  write("sys/fs/cgroup/cpuset/cpu.cfs_quota_us", "1\n");
  write("sys/fs/cgroup/cpuset/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_TRUE(std::isinf(processors()));
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(processors(), 0.5);
}

}  // namespace
}  // namespace sdc::test
