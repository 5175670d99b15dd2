// Living in someone else's process: its threads, its settings and its children.
#ifndef _WIN32
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <cfenv>
#include <csignal>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "runtime/loaded_blas.h"
#include "runtime/thread_limit.h"
#include "runtime/threads.h"
#include "sample.h"

namespace sdc::test {
namespace {

using Bits = std::vector<double>;

// A matrix and method, with handles that all callers share.
class Job {
 public:
  Job(const Recipe& recipe, const char* method)
      : recipe_(recipe),
        sample_(make_sample(recipe)),
        settings_(Settings().integer("leaf_size", 16).integer("threads", 2)) {
    a_ = sample_.build(settings_);
    settings_.text("method", fits(method, a_, recipe) ? method : "superdc");
    eig_ = solve(a_, settings_);
    x_ = Random(1).normal_matrix<Complex>(recipe.n, 2);
    expected_ = run();
  }

  // Builds and solves afresh, and uses the shared handles. Does no arithmetic of its own.
  Bits run() const {
    const Index n = recipe_.n;
    Bits bits(13 * n);
    ok(sdc_eigvals(sample_.build(settings_).get(), settings_, bits.data()));
    ok(sdc_apply_Q(solve(a_, settings_).get(), 'N', SDC_C128, 2, x_.data(), n, &bits[n], n));
    ok(sdc_hss_multiply(a_.get(), SDC_C128, 2, x_.data(), n, &bits[5 * n], n));
    ok(sdc_eigenvectors(eig_.get(), n / 2, 2, SDC_C128, &bits[9 * n], n));
    return bits;
  }
  bool repeats() const { return run() == expected_; }
  const Recipe& recipe() const { return recipe_; }

 private:
  Recipe recipe_;
  Sample sample_;
  Settings settings_;
  HssHandle a_;
  EigenHandle eig_;
  Matrix<Complex> x_;
  Bits expected_;
};

const std::vector<Job>& jobs() {
  static const std::vector<Job> all = [] {
    std::vector<Job> made;
    for (const Constructor constructor : constructors()) {
      made.emplace_back(Recipe{constructor, 90, made.size() % 2 == 1}, "superdc");
    }
    for (const std::string method : kMethods) {
      const bool slow = method == "spectral" || method == "lapack" || method == "slice";
      made.emplace_back(Recipe{Constructor::kTridiagonal, slow ? 100 : 3000, false, 1, false, 1, 0, false},
                        method.c_str());
    }
    return made;
  }();
  return all;
}

// Starts from job `first`, so that different callers meet in different places.
void expect_all_repeat(std::size_t first = 0) {
  for (std::size_t i = 0; i < jobs().size(); ++i) {
    const Job& job = jobs()[(first + i) % jobs().size()];
    EXPECT_TRUE(job.repeats()) << job.recipe();
  }
}

void on_threads(int count, const std::function<void(int)>& body) {
  std::vector<std::thread> threads;
  threads.reserve(count);
  for (int i = 0; i < count; ++i) threads.emplace_back(body, i);
  for (std::thread& thread : threads) thread.join();
}

TEST(Hosts, ManyThreadsShareHandles) {
  jobs();
  on_threads(8, [](int i) { expect_all_repeat(std::size_t{4} * (i / 2)); });
}

TEST(Hosts, EachThreadHasItsOwnLastError) {
  const Settings settings;
  EXPECT_EQ(sdc_options_set_int(settings, "mine", 1), SDC_ERR_ARGUMENT);
  on_threads(
      1, [](int) { EXPECT_TRUE(refused(sdc_options_set_int(Settings(), "theirs", 1), SDC_ERR_ARGUMENT, "theirs")); });
  EXPECT_TRUE(refused(SDC_ERR_ARGUMENT, SDC_ERR_ARGUMENT, "mine"));
}

#ifdef _OPENMP
TEST(Hosts, InsideTheCallersParallelRegion) {
  jobs();
  const int found = omp_get_max_active_levels();
  for (const int levels : {1, 2}) {
    omp_set_max_active_levels(levels);
#pragma omp parallel num_threads(3)
    expect_all_repeat(omp_get_thread_num());
  }
  omp_set_max_active_levels(found);
}

TEST(Hosts, OpenMpSetsTheThreadsAndTheirNesting) {
  const int threads = omp_get_max_threads();
  const int levels = omp_get_max_active_levels();
  omp_set_num_threads(37);
  EXPECT_EQ(host_thread_limits().setting, 37);
  omp_set_num_threads(threads);
  for (const int most : {1, 2}) {
    omp_set_max_active_levels(most);
    EXPECT_FALSE(role_to_pass_on().is_in_loop);
#pragma omp parallel num_threads(2)
    EXPECT_EQ(role_to_pass_on().is_in_loop, most == omp_get_active_level());
  }
  omp_set_max_active_levels(levels);
}
#endif

TEST(Hosts, FloatingPointModeNeitherMattersNorChanges) {
  jobs();
  // On a thread of its own, since new threads inherit the mode.
  on_threads(1, [](int) {
    std::fesetround(FE_UPWARD);
    std::feclearexcept(FE_ALL_EXCEPT);
#ifdef __SSE2__
    // Flush to zero, denormals are zero, and traps on invalid operations, division by zero and overflow.
    const unsigned mode = (_mm_getcsr() | 0x8040U) & ~0x0680U;
    _mm_setcsr(mode);
#endif
    for (const Job& job : jobs()) {
      // A callback that multiplies would raise flags and round in whichever mode it is given.
      const Constructor constructor = job.recipe().constructor;
      if (constructor == Constructor::kMatvec || constructor == Constructor::kMatvecAndEntries) continue;
      EXPECT_TRUE(job.repeats()) << job.recipe();
    }
    EXPECT_EQ(std::fegetround(), FE_UPWARD);
    EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
#ifdef __SSE2__
    EXPECT_EQ(_mm_getcsr(), mode);
#endif
  });
}

// Otherwise it would be used by one thread at a time, rightly but slowly.
TEST(Hosts, TheBlasOfTheWheelsIsRecognised) {
  if (std::string_view(SDC_BLAS_PREFIX) != "scipy_") GTEST_SKIP() << "built on another BLAS";
  EXPECT_EQ(loaded_blas().kind, BlasKind::kOpenBlasPthread);
  EXPECT_GT(loaded_blas().callers, 1);
}

TEST(Hosts, ThreadCountsAreLeftAsFound) {
  if (!loaded_blas().is_openblas()) GTEST_SKIP() << "the BLAS is not OpenBLAS";
  jobs();
  const int found = loaded_blas().get_threads();
  loaded_blas().set_threads(3);
  const auto counts = [] {
#ifdef _OPENMP
    return std::pair{loaded_blas().get_threads(), omp_get_max_threads()};
#else
    return loaded_blas().get_threads();
#endif
  };
  const auto before = counts();
  for (const Job& job : jobs()) {
    job.run();
    EXPECT_EQ(counts(), before) << job.recipe();
  }
  const HssHandle a = make_sample({Constructor::kBanded, 300}).build();
  for (const char* method : {"superdc", "lapack"}) {
    const Settings cancelling = Settings().text("method", method);
    ok(sdc_options_set_progress(
        cancelling, [](void*, const char*, double done) { return done > 0 ? 1 : 0; }, nullptr));
    EXPECT_THROW(solve(a, cancelling), std::runtime_error);
    EXPECT_EQ(counts(), before) << "after cancelling " << method;
  }
  loaded_blas().set_threads(found);
}

TEST(Hosts, ACallbackSeesTheHostsBlasThreadsAndMayChangeThem) {
  if (!loaded_blas().is_openblas()) GTEST_SKIP() << "the BLAS is not OpenBLAS";
  const int found = loaded_blas().get_threads();
  loaded_blas().set_threads(3);
  if (loaded_blas().get_threads() != 3) GTEST_SKIP() << "this OpenBLAS has no threads";
  const HssHandle a = create_band(random_band<double>(1000, 20, 1), 20);
  const Settings settings = Settings().text("method", "superdc").integer("threads", 2);
  int expected = 3;
  const auto toggle = [](void* user, const char*, double) {
    int& count = *static_cast<int*>(user);
    EXPECT_EQ(loaded_blas().get_threads(), count);
    loaded_blas().set_threads(count = 5 - count);
    return 0;
  };
  ok(sdc_options_set_progress(settings, toggle, &expected));
  solve(a, settings);
  EXPECT_EQ(loaded_blas().get_threads(), expected);
  loaded_blas().set_threads(found);
}

// The rest needs signals, POSIX threads or fork.
#ifndef _WIN32
std::vector<std::uintptr_t> signal_state() {
  sigset_t blocked;
  pthread_sigmask(SIG_SETMASK, nullptr, &blocked);
  std::vector<std::uintptr_t> state;
  for (int number = 1; number < 32; ++number) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    state.push_back(reinterpret_cast<std::uintptr_t>(action.sa_handler));
    state.push_back(sigismember(&blocked, number));
  }
  return state;
}

TEST(Hosts, SignalHandlersAreLeftAsFound) {
  const auto found = std::signal(SIGINT, [](int) {});
  const auto before = signal_state();
  expect_all_repeat();
  EXPECT_EQ(signal_state(), before);
  std::signal(SIGINT, found);
}

// Returns what the thread passed to pthread_exit, or null if body returned.
void* on_stack_of(std::size_t bytes, std::function<void()> body) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  const auto start = [](void* argument) -> void* {
    (*static_cast<std::function<void()>*>(argument))();
    return nullptr;
  };
  pthread_t thread{};
  void* result = nullptr;
  EXPECT_TRUE(pthread_create(&thread, &attributes, start, &body) == 0 && pthread_join(thread, &result) == 0);
  pthread_attr_destroy(&attributes);
  return result;
}

constexpr std::size_t kSmallStack = std::size_t{128} << 10;

TEST(Hosts, ASmallStackWillDo) {
  jobs();
  const Matrix<double> a = random_band<double>(500, 40, 1);
  std::vector<EigenHandle> results;
  on_stack_of(kSmallStack, [&] {
    expect_all_repeat();
    for (const char* method : {"superdc", "spectral", "lapack"}) {
      results.push_back(solve(create_band(a, 40), Settings().text("method", method).real("tol", 1e-14)));
    }
  });
  for (const EigenHandle& eig : results) EXPECT_TRUE(accurate(a, eig, 1e-11, 1e-11));
}

// As Python ends a daemon thread that asks for the interpreter while it shuts down.
TEST(Hosts, AThreadMayEndInsideACallback) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "AddressSanitizer leaves the frames that pthread_exit unwinds poisoned";
#elif defined(_LIBCPP_VERSION) && defined(__GLIBC__)
  GTEST_SKIP() << "glibc ends a thread with GCC's unwinder, which crashes in any frame that LLVM's handles";
#endif
  const HssHandle a = create_band(random_band<double>(1500, 5, 1), 5);
  for (const std::size_t stack : {kSmallStack, 64 * kSmallStack}) {
    for (const char* method : {"superdc", "lapack"}) {
      const Settings settings = Settings().text("method", method).integer("threads", 2);
      int token = 0;
      const auto end_thread = [](void* user, const char*, double done) {
        if (done > 0.2) pthread_exit(user);
        return 0;
      };
      ok(sdc_options_set_progress(settings, end_thread, &token));
      EXPECT_EQ(on_stack_of(stack, [&] { solve(a, settings); }), &token) << method;
    }
  }
  expect_all_repeat();
}

TEST(Hosts, AForkedChildUsesOldHandlesAndMakesNewOnes) {
  jobs();
  const pid_t child = fork();
  if (child == 0) {
    // The library's threads do not survive a fork, and waiting for them would hang.
    alarm(30);
    _exit(std::ranges::all_of(jobs(), &Job::repeats) ? 0 : 1);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
  expect_all_repeat();
}
#endif

}  // namespace
}  // namespace sdc::test
