// Every call that can take long reports, and stops when asked.
#include <filesystem>
#include <map>
#include <thread>

#include "sample.h"
#include "support/folder.h"

namespace sdc::test {
namespace {

// The thread's progress callback while it lives. It cancels at report number `stop_at`.
class Watcher {
 public:
  explicit Watcher(Index stop_at = -1) : stop_at_(stop_at) { ok(sdc_thread_set_progress(report, this)); }
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher() { sdc_thread_set_progress(nullptr, nullptr); }

  std::vector<double> fractions;

 private:
  static int32_t report(void* user, const char* /*stage*/, double fraction) {
    auto& self = *static_cast<Watcher*>(user);
    EXPECT_EQ(std::this_thread::get_id(), self.thread_);
    sdc_progress_fn inside = report;
    ok(sdc_thread_get_progress(&inside, &user));
    EXPECT_EQ(inside, nullptr);
    self.fractions.push_back(fraction);
    return std::ssize(self.fractions) - 1 == self.stop_at_ ? 1 : 0;
  }

  Index stop_at_;
  std::thread::id thread_ = std::this_thread::get_id();
};

HssHandle chain(Index n) {
  const std::vector<double> d(n, 2);
  const std::vector<double> e(n, -1);
  return create(sdc_hss_create_tridiagonal, SDC_F64, n, d.data(), e.data(), Settings().integer("threads", 2));
}

TEST(Progress, CallsWithoutOptionsReportInBetweenAndStop) {
  constexpr Index kN = 4100;
  constexpr Index kMany = 1100;
  const HssHandle a = chain(kN);
  const EigenHandle eig = solve(a);
  const Matrix<double> x = Random(1).normal_matrix<double>(kN, kMany);
  Matrix<double> y = x;
  int64_t size = 0;
  ok(sdc_eigen_serialize(eig.get(), nullptr, 0, &size));
  std::vector<char> saved(size);
  ok(sdc_eigen_serialize(eig.get(), saved.data(), size, &size));
  std::vector<char> again(size);

  const std::map<std::string, std::function<sdc_status()>> calls{
      {"apply_Q", [&] { return sdc_apply_Q(eig.get(), 'T', SDC_F64, 200, x.data(), kN, y.data(), kN); }},
      {"apply_function",
       [&] { return sdc_apply_function(eig.get(), SDC_F64, x.data(), 100, x.data(), kN, y.data(), kN); }},
      {"solve", [&] { return sdc_solve(eig.get(), -1, SDC_F64, 100, x.data(), kN, y.data(), kN); }},
      {"eigenvectors", [&] { return sdc_eigenvectors(eig.get(), 0, kMany, SDC_F64, y.data(), kN); }},
      {"function_diagonal", [&] { return sdc_function_diagonal(eig.get(), x.data(), y.data()); }},
      {"resolvent_diagonal",
       [&] { return sdc_resolvent_diagonal(a.get(), kMany / 2, x.data(), nullptr, y.data(), kN); }},
      {"multiply", [&] { return sdc_hss_multiply(a.get(), SDC_F64, kMany, x.data(), kN, y.data(), kN); }},
      {"eigvals", [&] { return sdc_eigvals(a.get(), nullptr, y.data()); }},
      {"eigvals_range",
       [&] { return sdc_eigvals_range(a.get(), 0, 40, Settings().text("method", "slice"), y.data()); }},
      {"serialize", [&] { return sdc_eigen_serialize(eig.get(), again.data(), size, &size); }},
      {"deserialize", [&] {
         sdc_eigen* loaded = nullptr;
         const sdc_status status = sdc_eigen_deserialize(saved.data(), size, &loaded);
         sdc_eigen_destroy(loaded);
         return status;
       }}};
  for (const auto& [name, call] : calls) {
    SCOPED_TRACE(name);
    {
      const Watcher watcher;
      ok(call());
      EXPECT_TRUE(std::ranges::is_sorted(watcher.fractions));
      EXPECT_EQ(std::ranges::count(watcher.fractions, 1), 1);
      EXPECT_TRUE(std::ranges::any_of(watcher.fractions, [](double done) { return 0 < done && done < 1; }));
    }
    const Watcher stopper(1);
    EXPECT_TRUE(refused(call(), SDC_ERR_CANCELLED, "cancelled"));
    EXPECT_EQ(stopper.fractions.size(), 2);
  }
}

TEST(Progress, TheOptionsCallbackComesBeforeTheThreads) {
  const HssHandle a = chain(100);
  const Watcher watcher(0);
  const Settings settings;
  ok(sdc_options_set_progress(
      settings, [](void*, const char*, double) { return 0; }, nullptr));
  solve(a, settings);
  EXPECT_TRUE(watcher.fractions.empty());
}

TEST(Progress, ASaveCancelledAtAnyReportLeavesTheOldFile) {
  const Folder folder;
  const std::string path = folder.file();
  ok(sdc_eigen_save(solve(chain(10)).get(), path.c_str()));
  const auto old_size = std::filesystem::file_size(path);
  const EigenHandle eig = solve(chain(50));
  Index stop_at = 0;
  for (;; ++stop_at) {
    const Watcher stopper(stop_at);
    if (sdc_eigen_save(eig.get(), path.c_str()) != SDC_ERR_CANCELLED) break;
    EXPECT_EQ(std::filesystem::file_size(path), old_size);
  }
  EXPECT_GE(stop_at, 2);
  EXPECT_GT(std::filesystem::file_size(path), old_size);
}

TEST(Progress, LapacksTridiagonalSolverIsRightWhenWatchedAndCanBeLeftBehind) {
  constexpr Index kN = 1600;
  const Settings lapack = Settings().text("method", "lapack");
  {
    const Watcher watcher;
    const std::vector<double> w = eigenvalues(solve(chain(kN), lapack));
    for (Index k = 0; k < kN; ++k) ASSERT_NEAR(w[k], 2 - 2 * std::cos(M_PI * (k + 1) / (kN + 1)), 4 * bound(kN));
  }
  // Stopped by a report from inside dsterf, and not by the last one.
  const HssHandle a = chain(12000);
  std::vector<double> w(12000);
  const Watcher stopper(1);
  EXPECT_EQ(sdc_eigvals(a.get(), lapack, w.data()), SDC_ERR_CANCELLED);
  EXPECT_LT(stopper.fractions.back(), 1);
}

}  // namespace
}  // namespace sdc::test
