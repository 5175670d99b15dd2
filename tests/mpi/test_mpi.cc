// Runs on 1, 2 and 4 ranks. Nothing here may leave a test early on one rank alone.
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <random>

#include "distributed.h"
#include "mpi/decomposition.h"
#include "mpi/panels.h"
#include "mpi/product.h"
#include "mpi/thread_share.h"
#include "support/allocations.h"

namespace sdc::test {
namespace {

using mpi::EigenHandle;

constexpr int kOrder = 157;
// Ragged last blocks, single entries, unequal blocks with offsets and sources, and a block that holds everything.
constexpr std::array<Blocking, 4> kBlockings{{{16, 16}, {1, 1}, {7, 12, 9, 5, 1}, {500, 500, 0, 3, 1}}};

template <class T>
std::vector<T> random_entries(std::int64_t count, unsigned seed = 1) {
  std::mt19937 engine(seed);
  std::uniform_real_distribution<double> draw(-1, 1);
  std::vector<T> values(count);
  for (T& value : values) {
    value = draw(engine);
    if constexpr (kType<T> == SDC_C128) value.imag(draw(engine));
  }
  return values;
}

// The eigenpairs below `hi` of a tridiagonal matrix with spread-out eigenvectors.
template <class T>
EigenHandle solve(int n, double hi = INFINITY, unsigned seed = 1) {
  const std::vector<double> d(n, 0);
  std::vector<T> e = random_entries<T>(n, seed);
  for (T& entry : e) entry = 1.0 + entry / 50.0;
  sdc_options* opts = nullptr;
  sdc_hss* a = nullptr;
  sdc_eigen* eig = nullptr;
  sdc_options_create(&opts);
  sdc_options_set_string(opts, "method", "superdc");
  EXPECT_EQ(sdc_hss_create_tridiagonal(kType<T>, n, d.data(), e.data(), opts, &a), SDC_OK);
  EXPECT_EQ(sdc_eig_interval(a, -INFINITY, hi, opts, &eig), SDC_OK);
  sdc_hss_destroy(a);
  sdc_options_destroy(opts);
  return EigenHandle(eig);
}

int get(const EigenHandle& eig, const char* key) {
  double value = 0;
  EXPECT_EQ(sdc_eigen_get(eig.get(), key, &value), SDC_OK);
  return static_cast<int>(value);
}

template <class T>
std::vector<T> serial_vectors(const EigenHandle& eig, int first, int count) {
  const int n = get(eig, "n");
  std::vector<T> v(1L * n * count);
  EXPECT_EQ(sdc_eigenvectors(eig.get(), first, count, kType<T>, v.data(), std::max(n, 1)), SDC_OK);
  return v;
}

template <class T>
sdc_status fill(const sdc_eigen* eig, int first, int count, Distributed<T>& v) {
  return sdc_mpi_eigenvectors(eig, first, count, kType<T>, v.local.data(), v.i, v.j, v.descriptor.data());
}

template <class T>
void expect_eigenvectors(const ProcessGrid& grid, const EigenHandle& eig, int first, int count, Blocking blocking) {
  Distributed<T> v(grid, get(eig, "n"), count, blocking);
  EXPECT_EQ(fill(eig.get(), first, count, v), SDC_OK) << sdc_mpi_last_error();
  EXPECT_TRUE(v.equals(serial_vectors<T>(eig, first, count))) << "columns " << first << " + " << count;
}

void expect_refusal(sdc_status status, sdc_status expected, const std::string& naming) {
  EXPECT_EQ(status, expected) << naming;
  EXPECT_NE(std::string(sdc_mpi_last_error()).find(naming), std::string::npos) << sdc_mpi_last_error();
}

TEST(Broadcast, EveryRankGetsTheSameBits) {
  const EigenHandle own = solve<Complex>(kOrder);
  sdc_eigen* eig = on_last_rank() ? own.get() : nullptr;
  EXPECT_EQ(sdc_mpi_broadcast(&eig, world_size() - 1, MPI_COMM_WORLD), SDC_OK);
  const EigenHandle copy(on_last_rank() ? nullptr : eig);
  // Products, since a copy works out again the matrix from which explicit eigenvectors get their tails.
  const auto times_q = [](const EigenHandle& of) {
    std::vector<Complex> x = random_entries<Complex>(std::int64_t{kOrder} * kOrder, 2);
    EXPECT_EQ(sdc_apply_Q(of.get(), 'N', SDC_C128, kOrder, x.data(), kOrder, x.data(), kOrder), SDC_OK);
    return x;
  };
  EXPECT_TRUE(times_q(copy ? copy : own) == times_q(own));
  EXPECT_EQ(copy == nullptr, on_last_rank());
}

TEST(Broadcast, BadArguments) {
  sdc_eigen* eig = nullptr;
  expect_refusal(sdc_mpi_broadcast(&eig, 0, MPI_COMM_WORLD), SDC_ERR_ARGUMENT, "on rank 0: *eig of the root is NULL");
  expect_refusal(sdc_mpi_broadcast(&eig, world_size(), MPI_COMM_WORLD), SDC_ERR_ARGUMENT, "root is");
  expect_refusal(sdc_mpi_broadcast(&eig, 0, MPI_COMM_NULL), SDC_ERR_ARGUMENT, "MPI_COMM_NULL");
}

TEST(Broadcast, MoreThanTwoGibibytes) {
  if (world_size() != 2) return;
  constexpr std::int64_t kGibibyte = std::int64_t{1} << 30U;
  constexpr std::int64_t kWindow = kGibibyte / 512;
  constexpr std::int64_t kSize = 2 * kGibibyte + 12345;
  constexpr int kAccess = PROT_READ | PROT_WRITE;
  auto* bytes = static_cast<char*>(mmap(nullptr, kSize, kAccess, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  // To spare the machine, all windows but those with marks are the same memory.
  const int shared = memfd_create("window", 0);
  EXPECT_EQ(ftruncate(shared, kWindow), 0);
  for (const std::int64_t start : {std::int64_t{0}, kGibibyte}) {
    for (std::int64_t at = start + kWindow; at < start + kGibibyte - kWindow; at += kWindow) {
      EXPECT_EQ(mmap(bytes + at, kWindow, kAccess, MAP_SHARED | MAP_FIXED | MAP_POPULATE, shared, 0), bytes + at);
    }
  }
  const std::array<std::int64_t, 6> marks{0, kGibibyte - 1, kGibibyte, 2 * kGibibyte - 1, 2 * kGibibyte, kSize - 1};
  for (const std::int64_t at : marks) bytes[at] = static_cast<char>(world_rank() == 0 ? 1 + at % 97 : 0);
  mpi::Team(MPI_COMM_WORLD).broadcast(bytes, kSize, 0);
  for (const std::int64_t at : marks) EXPECT_EQ(bytes[at], 1 + at % 97);
  munmap(bytes, kSize);
  close(shared);
}

TEST(Eigenvectors, MatchTheSerialOnes) {
  const EigenHandle real = solve<double>(kOrder);
  const EigenHandle complex = solve<Complex>(kOrder, 0.5);
  for_each_grid([&](const ProcessGrid& grid) {
    for (const Blocking& blocking : kBlockings) {
      expect_eigenvectors<double>(grid, real, 0, kOrder, blocking);
      expect_eigenvectors<Complex>(grid, complex, 3, get(complex, "count") - 3, blocking);
    }
    expect_eigenvectors<Complex>(grid, real, 20, 100, kBlockings[2]);
    for (const int count : {0, 1, 19}) expect_eigenvectors<double>(grid, real, 101, count, kBlockings[2]);
    for (const int n : {0, 1, 3}) expect_eigenvectors<double>(grid, solve<double>(n), 0, n, kBlockings[0]);
  });
}

TEST(Eigenvectors, InSeveralRounds) {
  if (world_size() != 2) return;
  const int n = 4200;
  const EigenHandle eig = solve<double>(n);
  const ProcessGrid grid(2, 1);
  Distributed<double> v(grid, n, n, {100, 64});
  ASSERT_EQ(mpi::Panels(n, 8L * n, 2).rounds(), 2);
  EXPECT_EQ(fill(eig.get(), 0, n, v), SDC_OK);
  EXPECT_TRUE(v.equals(serial_vectors<double>(eig, 0, n)));
}

TEST(Eigenvectors, PanelsCoverEachIndexOnce) {
  for (const auto& [count, ranks] : {std::pair{5, 8}, {1000, 3}, {200'000, 4096}, {200'000, 7}}) {
    const std::int64_t bytes = 8L * count;
    const mpi::Panels panels(count, bytes, ranks);
    EXPECT_LE(panels.widest() * bytes, mpi::Panels::kBufferBytes);
    std::int64_t next = 0;
    for (int i = 0; i < panels.rounds() * ranks; ++i) {
      const mpi::Range panel = panels.of(i / ranks, i % ranks);
      EXPECT_TRUE(panel.begin == next && panel.size() <= panels.widest());
      next = panel.end;
    }
    EXPECT_EQ(next, count);
  }
}

TEST(Eigenvectors, PanelsOfRowsGrowOnlyBesideALargeShare) {
  constexpr std::int64_t kRows = 200'000, kBytes = 8 * kRows;
  const std::int64_t widest = mpi::Panels::of_rows(kRows, kBytes, 4).widest();
  EXPECT_TRUE(widest > 500 && widest <= 512) << widest;
  EXPECT_LE(mpi::Panels::of_rows(kRows, kBytes, 256).widest(), kRows / 256 / 8);
  EXPECT_LE(mpi::Panels::of_rows(kRows, kBytes, 4096).widest() * kBytes, mpi::Panels::kBufferBytes);
}

TEST(Eigenvectors, RanksOutsideTheGridTakeNoPart) {
  const EigenHandle eig = solve<double>(kOrder);
  const ProcessGrid grid(1, std::max(1, world_size() - 1));
  if (grid.row >= 0) return expect_eigenvectors<double>(grid, eig, 0, kOrder, kBlockings[0]);
  const std::array<int, 9> descriptor{1, grid.context};
  expect_refusal(sdc_mpi_eigenvectors(eig.get(), 0, 1, SDC_F64, nullptr, 0, 0, descriptor.data()), SDC_ERR_ARGUMENT,
                 "not in the grid");
}

TEST(Apply, MatchesTheSerialProducts) {
  const EigenHandle eig = solve<Complex>(kOrder, 0.5);
  const int count = get(eig, "count");
  const int nrhs = 11;
  const auto entries = random_entries<Complex>(1L * kOrder * nrhs);
  std::vector<Complex> expected(entries.size());
  for_each_grid([&](const ProcessGrid& grid) {
    for (const char trans : {'N', 't', 'C'}) {
      const int x_rows = trans == 'N' ? count : kOrder;
      const int y_rows = trans == 'N' ? kOrder : count;
      Distributed<Complex> x(grid, x_rows, nrhs, kBlockings[2]);
      Distributed<Complex> y(grid, y_rows, nrhs, {5, 2, 1, 0});
      x.assign(entries);
      EXPECT_EQ(sdc_mpi_apply_Q(eig.get(), trans, SDC_C128, nrhs, x.local.data(), x.i, x.j, x.descriptor.data(),
                                y.local.data(), y.i, y.j, y.descriptor.data()),
                SDC_OK);
      sdc_apply_Q(eig.get(), trans, SDC_C128, nrhs, entries.data(), x_rows, expected.data(), y_rows);
      EXPECT_TRUE(y.equals(expected)) << trans;
      EXPECT_TRUE(x.equals(entries, 0));
    }
  });
}

TEST(Apply, FunctionInPlace) {
  const EigenHandle eig = solve<double>(kOrder);
  const auto f = random_entries<double>(kOrder, 2);
  for_each_grid([&](const ProcessGrid& grid) {
    for (const int nrhs : {0, 1, 9}) {
      auto entries = random_entries<double>(1L * kOrder * nrhs);
      Distributed<double> x(grid, kOrder, nrhs, {10, 2, 3, 1});
      x.assign(entries);
      EXPECT_EQ(sdc_mpi_apply_function(eig.get(), SDC_F64, f.data(), nrhs, x.local.data(), x.i, x.j,
                                       x.descriptor.data(), x.local.data(), x.i, x.j, x.descriptor.data()),
                SDC_OK);
      sdc_apply_function(eig.get(), SDC_F64, f.data(), nrhs, entries.data(), kOrder, entries.data(), kOrder);
      EXPECT_TRUE(x.equals(entries));
    }
  });
}

constexpr int kShortOrder = 23;
constexpr int kManyColumns = 300;

// Y = Q^H X in the narrowest panels: three rounds or more, on up to four ranks.
template <class T>
sdc_status multiply_in_rounds(const ProcessGrid& grid, const EigenHandle& eig, const Distributed<T>& x, const T* x_data,
                              const Distributed<T>& y, T* y_data) {
  const mpi::Product product{kType<T>, kManyColumns, get(eig, "n"), get(eig, "count"), 1};
  EXPECT_GE(mpi::Panels(kManyColumns, 1, grid.rows * grid.cols, product.panel_bytes).rounds(), 3);
  return mpi::guarded("product", [&] {
    const mpi::Grid blacs(x.descriptor.data(), "descx");
    mpi::multiply_distributed(mpi::Team(blacs), blacs, product, {'x', x_data, x.i, x.j, x.descriptor.data()},
                              {'y', y_data, y.i, y.j, y.descriptor.data()}, y_data,
                              [&](auto... block) { return sdc_apply_Q(eig.get(), 'C', kType<T>, block...); });
  });
}

// X and Y lie in one array, Y's first element `shift` places after X's.
template <class T>
void expect_overlapping_product(const ProcessGrid& grid, const EigenHandle& eig, const Blocking& of_x,
                                const Blocking& of_y, int shift) {
  const int count = get(eig, "count");
  const auto entries = random_entries<T>(1L * kShortOrder * kManyColumns);
  std::vector<T> expected(1L * count * kManyColumns);
  sdc_apply_Q(eig.get(), 'C', kType<T>, kManyColumns, entries.data(), kShortOrder, expected.data(), count);
  Distributed<T> x(grid, kShortOrder, kManyColumns, of_x);
  Distributed<T> y(grid, count, kManyColumns, of_y);
  x.assign(entries);
  std::vector<T> memory(std::max(x.local.size(), y.local.size()) + std::abs(shift));
  T* x_data = memory.data() + std::max(-shift, 0);
  T* y_data = x_data + shift;
  std::copy(x.local.begin(), x.local.end(), x_data);
  EXPECT_EQ(multiply_in_rounds(grid, eig, x, x_data, y, y_data), SDC_OK) << sdc_mpi_last_error();
  // Around Y's block lies what X left there.
  y.assign(expected);
  for (std::size_t k = 0; k < y.local.size(); ++k) {
    if (y.local[k] != Distributed<T>::kUntouched) y.local[k] = y_data[k];
  }
  EXPECT_TRUE(y.equals(expected)) << "shift " << shift;
}

TEST(Apply, OverlappingOperandsInSeveralRounds) {
  const EigenHandle whole = solve<double>(kShortOrder);
  const EigenHandle part = solve<Complex>(kShortOrder, 0.5);
  const Blocking of_x{4, 50, 1, 2};
  // X's own, then another row offset, row block, column offset, column block and source.
  const std::array<Blocking, 6> of_y{
      {of_x, {4, 50, 9, 2}, {11, 50, 1, 2}, {4, 50, 1, 90}, {4, 200, 1, 2}, {4, 50, 1, 2, 1}}};
  for_each_grid([&](const ProcessGrid& grid) {
    for (const Blocking& blocking : of_y) {
      expect_overlapping_product<double>(grid, whole, of_x, blocking, 0);
      expect_overlapping_product<Complex>(grid, part, blocking, of_x, 0);
    }
    for (const int shift : {-500, 7, 500}) expect_overlapping_product<double>(grid, whole, of_x, of_x, shift);
  });
}

TEST(Errors, OnOneRankReturnOnAll) {
  const EigenHandle eig = solve<double>(kOrder);
  const ProcessGrid grid(1, world_size());
  const std::string where = "on rank " + std::to_string(world_size() - 1) + ": ";
  const Distributed<double> valid(grid, kOrder, kOrder, {8, 8});
  const auto with_entry = [&](int entry, int value) {
    Distributed<double> v = valid;
    if (on_last_rank()) v.descriptor.at(entry) = value;
    return fill(eig.get(), 0, kOrder, v);
  };
  expect_refusal(with_entry(mpi::kType, 501), SDC_ERR_ARGUMENT, where + "descv has type 501");
  expect_refusal(with_entry(mpi::kRows, kOrder - 1), SDC_ERR_ARGUMENT, where + "v needs 157 rows");
  expect_refusal(with_entry(mpi::kColBlock, 0), SDC_ERR_ARGUMENT, where + "descv has blocks of 0 columns");
  expect_refusal(with_entry(mpi::kRowSource, 1), SDC_ERR_ARGUMENT, where + "descv starts on process row 1");
  expect_refusal(with_entry(mpi::kLeading, 3), SDC_ERR_ARGUMENT, where + "descv has leading dimension 3");
  Distributed<double> v = valid;
  expect_refusal(fill(on_last_rank() ? nullptr : eig.get(), 0, 1, v), SDC_ERR_ARGUMENT, where + "eig is NULL");
  expect_refusal(fill(eig.get(), 1, kOrder, v), SDC_ERR_ARGUMENT, "Q has 157 columns");
  expect_refusal(fill(solve<Complex>(kOrder).get(), 0, 1, v), SDC_ERR_ARGUMENT, "complex");
  if (world_size() > 1) {
    expect_refusal(with_entry(mpi::kColBlock, 9), SDC_ERR_ARGUMENT, "block size differs");
    expect_refusal(fill(eig.get(), 0, 1 + world_rank(), v), SDC_ERR_ARGUMENT, "count differs");
    expect_refusal(fill(solve<double>(kOrder, INFINITY, world_rank()).get(), 0, 1, v), SDC_ERR_ARGUMENT, "eig differs");
  }
  EXPECT_EQ(v.local, valid.local);
}

// The arguments of sdc_pdstedc_ for (-1, 3, -1).
struct Pdstedc {
  Pdstedc(const ProcessGrid& grid, int n, const Blocking& blocking)
      : n(n), d(n, 3), e(n, -1), q(grid, n, n, blocking) {}

  int run() {
    const int iq = q.i + 1;
    const int jq = q.j + 1;
    int info = 99;
    sdc_pdstedc_(&compz, &n, d.data(), e.data(), q.local.data(), &iq, &jq, q.descriptor.data(), &work, &lwork, &iwork,
                 &liwork, &info);
    return info;
  }

  char compz = 'I';
  int n, lwork = 1, liwork = 1, iwork = 0;
  double work = 0;
  std::vector<double> d, e;
  Distributed<double> q;
};

TEST(Errors, EachAllocationFailingOnOneRank) {
  if (world_size() > 2) return;
  const ProcessGrid grid(world_size(), 1);
  for (int victim = 0; victim < world_size(); ++victim) {
    for (int index = 0, failed = 1; failed != 0; index += 1 + index / 16) {
      Pdstedc call(grid, 40, {8, 8});
      int info = 0;
      {
        const FailingAllocation failure(world_rank() == victim ? index : 1 << 30);
        info = call.run();
        failed = failure.happened() ? 1 : 0;
      }
      MPI_Bcast(&failed, 1, MPI_INT, victim, MPI_COMM_WORLD);
      EXPECT_TRUE(info == 0 ? index > 0 : failed != 0 && info == SDC_ERR_MEMORY) << info << " at allocation " << index;
      EXPECT_EQ(call.d == std::vector<double>(40, 3), info != 0);
      int worst = info;
      MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
      EXPECT_EQ(info, worst);
    }
  }
}

TEST(DropIn, MatchesTheClosedForm) {
  for_each_grid([&](const ProcessGrid& grid) {
    for (const int n : {0, 1, kOrder}) {
      Pdstedc call(grid, n, kBlockings[2]);
      EXPECT_EQ(call.run(), 0) << sdc_mpi_last_error();
      std::vector<double> sizes;
      for (int k = 1; k <= n; ++k) {
        const double angle = M_PI * k / (n + 1);
        EXPECT_NEAR(call.d[k - 1], 3 - 2 * std::cos(angle), 1e-13);
        for (int i = 1; i <= n; ++i) sizes.push_back(std::sqrt(2.0 / (n + 1)) * std::abs(std::sin(angle * i)));
      }
      for (double& entry : call.q.local) entry = entry == Distributed<double>::kUntouched ? entry : std::abs(entry);
      EXPECT_TRUE(call.q.equals(sizes, 1e-11));
    }
  });
}

TEST(DropIn, QueriesAndInfo) {
  const ProcessGrid grid(1, world_size());
  const auto info_after = [&](bool here, const auto& change) {
    Pdstedc call(grid, 40, {8, 8});
    if (here) change(call);
    return call.run();
  };
  EXPECT_EQ(info_after(true, [](Pdstedc& call) { call.compz = 'V'; }), -1);
  EXPECT_EQ(info_after(true, [](Pdstedc& call) { call.n = -1; }), -2);
  EXPECT_EQ(info_after(on_last_rank(), [](Pdstedc& call) { call.q.descriptor[mpi::kLeading] = 1; }), -809);
  EXPECT_EQ(info_after(on_last_rank(), [](Pdstedc& call) { call.lwork = 0; }), -10);
  EXPECT_EQ(info_after(on_last_rank(), [](Pdstedc& call) { call.liwork = 0; }), -12);
  EXPECT_EQ(info_after(true, [](Pdstedc& call) { call.e[5] = NAN; }), SDC_ERR_NOT_FINITE);
  if (!on_last_rank()) return;
  Pdstedc query(grid, 40, {8, 8});
  query.lwork = -1;
  EXPECT_EQ(query.run(), 0);
  EXPECT_TRUE(query.work == 1 && query.iwork == 1 && query.d[0] == 3);
}

// This thread's progress callback while it lives. It cancels at report number `stop`.
struct Listener {
  explicit Listener(int stop = -1) : stop(stop) { sdc_thread_set_progress(hear, this); }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() {
    sdc_progress_fn progress = nullptr;
    void* user = nullptr;
    sdc_thread_get_progress(&progress, &user);
    EXPECT_TRUE(progress == hear && user == this);
    sdc_thread_set_progress(nullptr, nullptr);
  }

  static int32_t hear(void* user, const char* stage, double fraction) {
    auto& self = *static_cast<Listener*>(user);
    EXPECT_STRNE(stage, "");
    self.fractions.push_back(fraction);
    return std::ssize(self.fractions) - 1 == self.stop ? 1 : 0;
  }

  int stop;
  std::vector<double> fractions;
};

// Runs the call undisturbed, and then has one rank, the only one with a callback, cancel it at various reports.
template <class Call>
void expect_progress_and_cancellation(const Call& call) {
  std::vector<double> fractions;
  {
    const Listener listener;
    EXPECT_EQ(call(), SDC_OK) << sdc_mpi_last_error();
    fractions = listener.fractions;
  }
  EXPECT_TRUE(fractions.size() >= 2 && fractions.back() == 1 && std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_EQ(std::count(fractions.begin(), fractions.end(), 1.0), 1);
  for (const int culprit : {0, world_size() - 1}) {
    for (const double when : {0.0, 0.05, 0.5, 1.0}) {
      const auto cancel = [](void* user, const char*, double fraction) {
        return fraction >= *static_cast<double*>(user) ? 1 : 0;
      };
      double limit = when;
      if (world_rank() == culprit) sdc_thread_set_progress(cancel, &limit);
      const sdc_status status = call();
      sdc_thread_set_progress(nullptr, nullptr);
      expect_refusal(status, SDC_ERR_CANCELLED, "on rank " + std::to_string(culprit));
    }
  }
  const Listener listener(0);
  EXPECT_EQ(call(), SDC_ERR_CANCELLED);
  EXPECT_EQ(listener.fractions.size(), 1U);
}

TEST(Progress, EachCallReportsAndAnyRankCancelsAll) {
  const ProcessGrid grid(1, world_size());
  const EigenHandle eig = solve<double>(kShortOrder);
  Distributed<double> x(grid, kShortOrder, kManyColumns, {8, 8});
  expect_progress_and_cancellation([&] { return fill(eig.get(), 0, kShortOrder, x); });
  expect_progress_and_cancellation([&] { return multiply_in_rounds(grid, eig, x, x.local.data(), x, x.local.data()); });
  expect_progress_and_cancellation([&] {
    Pdstedc call(grid, kOrder, {8, 8});
    const int info = call.run();
    EXPECT_EQ(call.d == std::vector<double>(kOrder, 3), info != 0);
    return info;
  });
  if (world_size() == 1) return;
  expect_progress_and_cancellation([&] {
    sdc_eigen* held = eig.get();
    const sdc_status status = sdc_mpi_broadcast(&held, 0, MPI_COMM_WORLD);
    const EigenHandle copy(world_rank() == 0 ? nullptr : held);
    EXPECT_EQ(held != nullptr, world_rank() == 0 || status == SDC_OK);
    return status;
  });
}

TEST(Progress, CallbackMayEndItsThread) {
  const EigenHandle eig = solve<double>(kShortOrder);
  const auto broadcast_until_exit = [](void* handle) -> void* {
    sdc_thread_set_progress([](void* user, const char*, double) -> int32_t { pthread_exit(user); }, handle);
    auto* held = static_cast<sdc_eigen*>(handle);
    sdc_mpi_broadcast(&held, 0, MPI_COMM_SELF);
    return nullptr;
  };
  pthread_t thread{};
  void* result = nullptr;
  ASSERT_EQ(pthread_create(&thread, nullptr, broadcast_until_exit, eig.get()), 0);
  pthread_join(thread, &result);
  EXPECT_EQ(result, eig.get());
}

TEST(Threads, RanksShareTheCores) {
  int64_t before = 0;
  int64_t found = 0;
  ASSERT_EQ(sdc_thread_share_cores(77, &before), SDC_OK);
  {
    const mpi::Team team(MPI_COMM_WORLD);
    const mpi::ThreadShare share(team);
    ASSERT_EQ(sdc_thread_share_cores(0, &found), SDC_OK);
    EXPECT_EQ(found, world_size());
  }
  ASSERT_EQ(sdc_thread_share_cores(before, &found), SDC_OK);
  EXPECT_EQ(found, 77);
}

}  // namespace
}  // namespace sdc::test

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  GTEST_FLAG_SET(brief, sdc::test::world_rank() != 0);
  ::testing::InitGoogleTest(&argc, argv);
  // For the serial results, which every rank computes at once.
  sdc_thread_share_cores(sdc::test::world_size(), nullptr);
  const int failed = RUN_ALL_TESTS();
  MPI_Finalize();
  return failed;
}
