// Saves that run out of disk or are killed, each in a child process.
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "sample.h"
#include "support/folder.h"

namespace sdc::test {
namespace {

// The result is the child's exit status.
pid_t start_child(const std::function<int()>& body) {
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("fork failed");
  if (child == 0) _exit(body());
  return child;
}

int wait_for(pid_t child) {
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

// A file that holds one decomposition, and a larger one to save over it.
struct Overwrite {
  Overwrite() { ok(sdc_eigen_save(old_one.get(), folder.file().c_str())); }
  sdc_status save() const { return sdc_eigen_save(new_one.get(), folder.file().c_str()); }
  bool holds(const EigenHandle& expected) const {
    sdc_eigen* eig = nullptr;
    ok(sdc_eigen_load(folder.file().c_str(), &eig));
    return eigenvalues(EigenHandle(eig)) == eigenvalues(expected);
  }

  Folder folder;
  EigenHandle old_one = solve(make_sample({Constructor::kBanded, 30}).build());
  EigenHandle new_one = solve(make_sample({Constructor::kBanded, 600}).build());
};

TEST(Limits, AFullDiskLeavesTheOldFileWhole) {
  const Overwrite file;
  int64_t size = 0;
  ok(sdc_eigen_serialize(file.new_one.get(), nullptr, 0, &size));
  for (const Index room : {Index{0}, size / 2, size - 1, size}) {
    const int status = wait_for(start_child([&] {
      const rlimit limit{static_cast<rlim_t>(room), static_cast<rlim_t>(room)};
      return setrlimit(RLIMIT_FSIZE, &limit) == 0 ? file.save() : 99;
    }));
    EXPECT_TRUE(WIFEXITED(status) && WEXITSTATUS(status) == (room < size ? SDC_ERR_IO : SDC_OK)) << status;
    EXPECT_EQ(file.folder.entries(), 1);
    EXPECT_TRUE(file.holds(room < size ? file.old_one : file.new_one));
  }
}

// The child saves again and again, so wherever the signal finds it, it is in a save.
TEST(Limits, AKillLeavesAWholeFile) {
  const Overwrite file;
  for (int microseconds = 20; microseconds < 20000; microseconds = microseconds * 3 / 2) {
    const int status = wait_for(start_child([&] {
      std::signal(SIGALRM, [](int) { std::raise(SIGKILL); });
      const itimerval once{{}, {0, microseconds}};
      bool saving = setitimer(ITIMER_REAL, &once, nullptr) == 0;
      while (saving) saving = file.save() == SDC_OK;
      return 1;
    }));
    EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) << status;
    EXPECT_TRUE(file.holds(file.old_one) || file.holds(file.new_one));
  }
}

}  // namespace
}  // namespace sdc::test
