// Running out of memory, memory limits and cancelling.
#include <thread>

#include "sample.h"
#include "support/allocations.h"
#include "support/folder.h"
#include "support/rectangles.h"

namespace sdc::test {
namespace {

// A library call, which allocates nothing itself and frees what it gets.
using Call = std::function<sdc_status(const sdc_options*)>;

// make(opts, &out) must set out, to null exactly if it fails.
template <class Handle, class Make>
Call making(void (*destroy)(Handle*), Make make) {
  return [=](const sdc_options* opts) {
    static char unset;
    auto* out = reinterpret_cast<Handle*>(&unset);
    const sdc_status status = make(opts, &out);
    if (out == reinterpret_cast<Handle*>(&unset) || (out == nullptr) == (status == SDC_OK)) return sdc_status{-1};
    destroy(out);
    return status;
  };
}

using Check = std::function<void(const Call&, Settings)>;

Settings two_threads(Index leaf_size) { return Settings().integer("leaf_size", leaf_size).integer("threads", 2); }

// The constructors from kDense to kMatvecAndEntries, and kSparse, are fed from an n-by-n array.
Index order_for(Constructor constructor, Index order, Index dense_order) {
  return constructor < Constructor::kSparse || constructor == Constructor::kGenerators ? order : dense_order;
}

void for_each_constructor(Index order, Index dense_order, Index leaf_size, const Check& check) {
  for (const Constructor constructor : constructors()) {
    for (const bool is_complex : {false, true}) {
      const Recipe recipe{constructor, order_for(constructor, order, dense_order), is_complex, 1, false, 1, 0, false};
      SCOPED_TRACE(recipe);
      check(making(sdc_hss_destroy, make_sample(recipe).construct), two_threads(leaf_size));
    }
  }
}

// On one matrix of each inner form, with and without vectors.
void for_each_method(Index order, Index dense_order, Index leaf_size, const Check& check) {
  for (const Constructor constructor : {Constructor::kTridiagonal, Constructor::kBanded, Constructor::kLowRank,
                                        Constructor::kArrowhead, constructors().back()}) {
    for (const std::string method : kMethods) {
      const bool slow = method == "spectral" || method == "lapack" || method == "slice";
      const Index n = order_for(constructor, slow ? dense_order : order, dense_order);
      const Recipe recipe{constructor, n, constructor == Constructor::kBanded, 1, false, 1, 0, false};
      SCOPED_TRACE(::testing::Message() << recipe << ", method " << method);
      const HssHandle a = make_sample(recipe).build(two_threads(leaf_size));
      if (!fits(method.c_str(), a, recipe)) continue;
      const bool spectral = method == "spectral";
      // It turns any form but a band into HODLR by the same steps.
      if (spectral && constructor > Constructor::kLowRank) continue;
      std::vector<double> w(n);
      // Its tuned leaves would hold the whole matrix. These force three splits, however uneven.
      const Index leaves = spectral ? (n - 1) / 3 : leaf_size;
      const auto settings = [&] { return two_threads(leaves).text("method", method.c_str()); };
      if (spectral || (!slow && constructor <= Constructor::kBanded)) {
        ASSERT_GE(get(solve(a, settings()), "divisions"), 3);
      }
      const Index count = method == "slice" ? std::min<Index>(n, 12) : n;
      check(making(sdc_eigen_destroy, [&](auto... rest) { return sdc_eig_range(a.get(), 0, count, rest...); }),
            settings());
      SCOPED_TRACE("values alone");
      check([&](const sdc_options* opts) { return sdc_eigvals_range(a.get(), 0, count, opts, w.data()); }, settings());
    }
  }
}

void on_a_pencil(Index order, const Check& check) {
  const HssHandle b = make_sample({.constructor = Constructor::kTridiagonal, .n = order, .shift = 10}).build();
  for (const Constructor constructor : {Constructor::kBanded, Constructor::kLowRank}) {
    const HssHandle a = make_sample({constructor, order}).build();
    const auto make = [&](auto... rest) { return sdc_hss_create_pencil(a.get(), b.get(), rest...); };
    check(making(sdc_hss_destroy, make), two_threads(8));
    const HssHandle pencil = create(make, nullptr);
    const auto decompose = [&](auto... rest) { return sdc_eig_range(pencil.get(), 0, 3, rest...); };
    for (const char* method : {"superdc", "slice"})
      check(making(sdc_eigen_destroy, decompose), two_threads(8).text("method", method));
  }
}

void on_a_projector(Index order, Index leaf_size, const Check& check) {
  const HssHandle a = make_sample({Constructor::kBanded, order}).build(two_threads(leaf_size));
  const auto make = [&](auto... rest) { return sdc_projector_create(a.get(), 0, rest...); };
  check(making(sdc_projector_destroy, make), two_threads(leaf_size));
}

// Each constructor, and each way to the SVD with and without vectors.
void for_each_rectangle(Index order, Index dense_order, Index leaf_size, const Check& check) {
  const Index n = dense_order;
  const std::vector<std::pair<Rectangle, const char*>> cases{
      {{Input::kBanded, order, order, 0, 1}, "superdc"}, {{Input::kSparse, order, order + 3, 1, 1, true}, "superdc"},
      {{Input::kToeplitz, n + 5, n, n, n}, "superdc"},   {{Input::kEntries, n, n, 1, 1}, "auto"},
      {{Input::kDense, n, n, n, n}, "lapack"},           {{Input::kDense, 4 * n, n, 4 * n, n}, "auto"}};
  for (const auto& [rectangle, name] : cases) {
    SCOPED_TRACE(rectangle);
    const auto settings = [&, method = name] { return two_threads(leaf_size).text("method", method); };
    check(making(sdc_general_destroy, rectangle.constructor()), settings());
    const GeneralHandle a = rectangle.create(settings());
    SCOPED_TRACE("solving");
    check(making(sdc_singular_destroy, [&](auto... rest) { return sdc_svd(a.get(), rest...); }), settings());
    SCOPED_TRACE("values alone");
    std::vector<double> s(rectangle.n);
    check([&](const sdc_options* opts) { return sdc_svdvals(a.get(), opts, s.data()); }, settings());
  }
}

// Fails each allocation in turn; of more than `most`, an even spread. Every other time the later ones fail too.
Check failing_allocations(Index most) {
  return [most](const Call& call, const Settings& settings) {
    const Index made = allocations_made();
    ASSERT_EQ(call(settings), SDC_OK) << sdc_last_error();
    const Index count = allocations_made() - made;
    const Index trials = count <= most ? count : std::min<Index>(most, 100);
    Index failures = 0;
    for (Index trial = 0; trial < trials; ++trial) {
      const Index index = trial * count / trials;
      const Index alive = allocations_alive();
      sdc_status status = SDC_OK;
      bool failed = false;
      {
        const FailingAllocation failure(index, trial % 2 == 1);
        status = call(settings);
        failed = failure.happened();
      }
      ASSERT_EQ(allocations_alive(), alive) << "a leak after allocation " << index << " of " << count;
      ASSERT_EQ(status, failed ? SDC_ERR_MEMORY : SDC_OK) << "allocation " << index << ": " << sdc_last_error();
      failures += failed ? 1 : 0;
    }
    EXPECT_GT(failures, 0);
  };
}

TEST(Allocation, InPencils) { on_a_pencil(40, failing_allocations(300)); }
TEST(Allocation, InConstructors) { for_each_constructor(24, 24, 8, failing_allocations(2000)); }

TEST(Allocation, InMethods) { for_each_method(20, 20, 8, failing_allocations(1000)); }

// Large enough for parallel loops and fast sums.
TEST(Allocation, InParallelRegions) {
  for_each_constructor(3000, 260, 0, failing_allocations(6));
  for_each_method(3000, 200, 0, failing_allocations(8));
}

void fail_allocations_in_uses(const Recipe& recipe, Index leaf_size, Index most, const char* method = "superdc") {
  SCOPED_TRACE(recipe);
  const Index n = recipe.n;
  const Settings settings = two_threads(leaf_size).text("method", method);
  const HssHandle matrix = make_sample(recipe).build(settings);
  const EigenHandle decomposition = solve(matrix, settings);
  ASSERT_GT(get(decomposition, "divisions"), 0);
  const sdc_hss* a = matrix.get();
  const sdc_eigen* eig = decomposition.get();
  const Matrix<Complex> vectors = Random(1).normal_matrix<Complex>(n, 3);
  const Complex* x = vectors.data();
  Matrix<Complex> output(n, n);
  Complex* y = output.data();
  std::vector<double> reals(n, 1);
  std::vector<double> more_reals(n);
  const Folder folder;
  const std::string file = folder.file();
  const std::vector<std::pair<const char*, Call>> calls{
      {"multiply", [&](auto) { return sdc_hss_multiply(a, SDC_C128, 3, x, n, y, n); }},
      {"apply_Q", [&](auto) { return sdc_apply_Q(eig, 'N', SDC_C128, 3, x, n, y, n); }},
      {"apply_Q adjoint", [&](auto) { return sdc_apply_Q(eig, 'C', SDC_C128, 3, x, n, y, n); }},
      {"eigenvectors", [&](auto) { return sdc_eigenvectors(eig, 0, n, SDC_C128, y, n); }},
      {"block", [&](auto) { return sdc_eigenvector_block(eig, 3, 5, 1, n - 1, SDC_C128, y, n); }},
      {"function", [&](auto) { return sdc_apply_function(eig, SDC_C128, x, 3, x, n, y, n); }},
      {"diagonal", [&](auto) { return sdc_function_diagonal(eig, reals.data(), more_reals.data()); }},
      {"resolvent", [&](auto opts) { return sdc_resolvent_diagonal(a, 2, x, opts, y, n); }},
      {"solve", [&](auto) { return sdc_solve(eig, 1e4, SDC_C128, 3, x, n, y, n); }},
      {"check", [&](auto opts) { return sdc_eigen_check(eig, a, 2, opts, &more_reals[0], &more_reals[1]); }},
      {"update", making(sdc_eigen_destroy,
                        [&](auto... rest) { return sdc_eig_update(eig, SDC_C128, 2, x, n, reals.data(), rest...); })},
      {"interval", making(sdc_eigen_destroy, [&](auto... rest) { return sdc_eig_interval(a, 0, 1, rest...); })},
      {"save", [&](auto) { return sdc_eigen_save(eig, file.c_str()); }},
      {"load", making(sdc_eigen_destroy, [&](auto, auto out) { return sdc_eigen_load(file.c_str(), out); })},
      {"options", making(sdc_options_destroy, [](auto, auto out) { return sdc_options_create(out); })},
  };
  for (const auto& [name, call] : calls) {
    SCOPED_TRACE(name);
    failing_allocations(most)(call, settings);
  }
  EXPECT_EQ(folder.entries(), 1);
}

TEST(Allocation, InUsesOfADecomposition) {
  fail_allocations_in_uses({Constructor::kBanded, 20, true}, 8, 1000);
  fail_allocations_in_uses({constructors().back(), 20}, 8, 1000);
  fail_allocations_in_uses({Constructor::kTridiagonal, 700}, 0, 6);
}

// Its Q has factors of a kind that no other method makes.
TEST(Allocation, InUsesOfASpectralDecomposition) {
  fail_allocations_in_uses({Constructor::kBanded, 20, true}, 8, 200, "spectral");
}

TEST(Allocation, InSingularValues) {
  for_each_rectangle(20, 20, 8, failing_allocations(300));
  for_each_rectangle(1200, 150, 0, failing_allocations(6));
}

TEST(Allocation, InProjectors) { on_a_projector(24, 8, failing_allocations(300)); }

// Under a limit below its need a call is refused, or finds a way within it; a generous limit is accepted.
void keeps_memory_limit(const Call& call, Settings settings) {
  // What a call may take before it has counted anything.
  constexpr Index kFixedCosts = Index{256} << 10U;
  const PeakMemory unlimited;
  ASSERT_EQ(call(settings), SDC_OK) << sdc_last_error();
  const Index need = unlimited.bytes();
  for (const Index limit : {need / 16 + 1, need * 3 / 4}) {
    settings.integer("max_memory", limit);
    const PeakMemory peak;
    const sdc_status status = call(settings);
    EXPECT_LE(peak.bytes(), limit + kFixedCosts) << sdc_status_name(status) << ", needing " << need;
    EXPECT_TRUE(status == SDC_OK || refused(status, SDC_ERR_MEMORY, "max_memory")) << sdc_last_error();
  }
  EXPECT_EQ(call(settings.integer("max_memory", 16 * (need + kFixedCosts))), SDC_OK) << sdc_last_error();
}

TEST(Limits, MaxMemoryInConstructors) { for_each_constructor(30000, 500, 0, keeps_memory_limit); }

TEST(Limits, MaxMemoryInMethods) { for_each_method(10000, 400, 0, keeps_memory_limit); }

TEST(Limits, MaxMemoryInSingularValues) { for_each_rectangle(2500, 400, 0, keeps_memory_limit); }

TEST(Limits, MaxMemoryInProjectors) { on_a_projector(600, 0, keeps_memory_limit); }

struct Progress {
  Index stop_at = -1;
  Index calls = 0;
  double fraction = 0;
  bool orderly = true;
  std::thread::id caller = std::this_thread::get_id();

  static int32_t report(void* user, const char* stage, double fraction) {
    auto& seen = *static_cast<Progress*>(user);
    seen.orderly = seen.orderly && stage != nullptr && fraction >= seen.fraction && fraction <= 1 &&
                   std::this_thread::get_id() == seen.caller;
    seen.fraction = fraction;
    return seen.calls++ == seen.stop_at ? 1 : 0;
  }
};

void cancels_at_any_report(const Call& call, const Settings& settings) {
  Progress progress;
  ok(sdc_options_set_progress(settings, Progress::report, &progress));
  ASSERT_EQ(call(settings), SDC_OK) << sdc_last_error();
  EXPECT_TRUE(progress.orderly && progress.fraction == 1);
  const Index reports = progress.calls;
  for (const Index stop_at : {Index{0}, Index{1}, reports / 2, reports - 1}) {
    progress = {stop_at};
    const Index alive = allocations_alive();
    const sdc_status status = call(settings);
    ASSERT_EQ(allocations_alive(), alive) << "a leak after report " << stop_at;
    // With threads, the number of reports varies.
    if (status == SDC_OK && progress.calls <= stop_at) continue;
    EXPECT_TRUE(refused(status, SDC_ERR_CANCELLED, "cancel")) << "report " << stop_at;
    EXPECT_EQ(progress.calls, stop_at + 1);
  }
}

TEST(Limits, CancellingConstructors) { for_each_constructor(2000, 150, 16, cancels_at_any_report); }

TEST(Limits, CancellingMethods) { for_each_method(2000, 150, 16, cancels_at_any_report); }

TEST(Limits, CancellingSingularValues) { for_each_rectangle(1000, 150, 16, cancels_at_any_report); }

TEST(Limits, CancellingProjectors) { on_a_projector(150, 16, cancels_at_any_report); }

}  // namespace
}  // namespace sdc::test
