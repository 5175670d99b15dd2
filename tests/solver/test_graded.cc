// Random graded matrices and pencils, judged by counts of their inertia with 1500 bits: each eigenvalue is right to
// nine digits or counts as unresolved, and those are rare.
#include <gmpxx.h>

#include "support/sparse.h"

namespace sdc::test {
namespace {

constexpr double kDigits = 1e-9;

// A complex entry is a real block of order 2, which doubles every eigenvalue.
template <class T>
class ExactCounts {
 public:
  ExactCounts(const Entries<T>& a, const Entries<T>& b) : a_(a), b_(b) {}

  Index below(double shift) const {
    mpf_set_default_prec(1500);
    // No leading block of these matrices is singular at a shift that is not a double.
    const mpf_class moved = shift * (1 + mpf_class(1e-60)) + mpf_class(1e-300);
    std::vector<std::map<Index, mpf_class>> columns(a_.n * kParts<T>);
    add(a_, 1, columns);
    add(b_, -moved, columns);
    Index negatives = 0;
    for (Index j = 0; j < std::ssize(columns); ++j) {
      const mpf_class pivot = columns[j][j];
      columns[j].erase(j);
      negatives += pivot < 0 ? 1 : 0;
      for (auto row = columns[j].begin(); row != columns[j].end(); ++row) {
        const mpf_class multiplier = row->second / pivot;
        for (auto other = row; other != columns[j].end(); ++other)
          columns[row->first][other->first] -= multiplier * other->second;
      }
    }
    return negatives / kParts<T>;
  }

  bool is_eigenvalue(Index k, double value) const {
    const double margin = kDigits * std::abs(value) + 1e-290;
    return below(value - margin) <= k && k < below(value + margin);
  }

 private:
  static void add(const Entries<T>& m, const mpf_class& factor, std::vector<std::map<Index, mpf_class>>& columns) {
    for (const auto& [place, value] : m.lower) {
      const Index i = place.first * kParts<T>, j = place.second * kParts<T>;
      for (Index part = 0; part < kParts<T>; ++part) columns[j + part][i + part] += factor * std::real(value);
      if (std::imag(value) == 0) continue;
      columns[j][i + 1] += factor * std::imag(value);
      columns[j + 1][i] -= factor * std::imag(value);
    }
  }

  const Entries<T>& a_;
  const Entries<T>& b_;
};

template <class T>
class Problem {
 public:
  explicit Problem(std::uint64_t seed) : random_(seed), n_(3 + below(26)), decades_(4 << below(4)) {
    const Index kind = below(5);
    const Index kd = 1 + below(4);
    const bool is_ring = below(4) == 0;
    a = kind == 0 ? springs(kd, is_ring) : banded(kd, is_ring, kind == 1);
    if (kind == 1 || kind == 2) grade(a, grading());
    if (kind == 3) {
      const std::vector<double> walls = grading();
      for (Index i = 0; i < n_; ++i) a.add(i, i, walls[i] * walls[i]);
    }
    if (kind == 4) {
      for (auto& [place, value] : a.lower) value *= std::pow(10.0, decades_ * random_.uniform() / 2);
    }
    b.n = finite = n_;
    for (Index i = 0; i < n_; ++i) b.add(i, i, 1);
    const auto handle_of = [&](const Entries<T>& m) { return 4 * kd < n_ && below(4) == 0 ? m.array() : m.sparse(); };
    handle = handle_of(a);
    if (below(2) == 0) return;
    b = banded(below(3), false, true);
    std::vector<double> masses = grading();
    for (Index i = 1; i < n_ && kind == 1; i += 1 + below(8)) masses[i] = 0;
    finite -= std::ranges::count(masses, 0.0);
    grade(b, masses);
    handle = pencil_of(handle, handle_of(b));
  }

  Index below(Index limit) { return static_cast<Index>(random_.bits() % limit); }

  Entries<T> a, b;
  Index finite = 0;
  HssHandle handle;

 private:
  T entry() { return random_.normal_matrix<T>(1, 1)(0, 0); }

  // Scales for the rows: at random, rising, falling, or of two sizes.
  std::vector<double> grading() {
    const Index kind = below(4);
    std::vector<double> scales(n_);
    for (Index i = 0; i < n_; ++i) {
      const double along = static_cast<double>(i) / static_cast<double>(n_);
      const double share = std::array{random_.uniform(), along, 1 - along, std::round(random_.uniform())}[kind];
      scales[i] = std::pow(10.0, decades_ * share / 2);
    }
    return scales;
  }

  static void grade(Entries<T>& m, const std::vector<double>& scales) {
    for (auto& [place, value] : m.lower) value *= scales[place.first] * scales[place.second];
    std::erase_if(m.lower, [](const auto& entry) { return entry.second == T{}; });
  }

  template <class F>
  void for_each_edge(Index kd, bool is_ring, const F& f) {
    for (Index j = 0; j < n_; ++j) {
      for (Index i = j + 1; i < std::min(n_, j + kd + 1); ++i) f(i, j);
    }
    if (is_ring) f(n_ - 1, 0);
  }

  Entries<T> banded(Index kd, bool is_ring, bool is_definite) {
    Entries<T> m{n_};
    for (Index i = 0; i < n_; ++i) m.add(i, i, is_definite ? 0.1 + random_.uniform() : random_.normal());
    for_each_edge(kd, is_ring, [&](Index i, Index j) {
      const T value = entry();
      m.add(i, j, value);
      for (const Index row : {i, j}) m.add(row, row, is_definite ? std::abs(value) : 0);
    });
    return m;
  }

  // A network that is barely held: its small eigenvalues come from cancellation, and no row need be small.
  Entries<T> springs(Index kd, bool is_ring) {
    Entries<T> m{n_};
    const std::vector<double> stiffness = grading();
    m.add(0, 0, std::pow(10.0, -decades_ * random_.uniform()));
    std::vector<T> phases(n_, 1);
    for (Index i = 0; i < n_ && kIsComplex<T>; ++i) phases[i] = entry();
    for_each_edge(kd, is_ring, [&](Index i, Index j) {
      const T value = -stiffness[i] * random_.uniform() * phases[i] * conjugate(phases[j]);
      m.add(i, j, value);
      for (const Index row : {i, j}) m.add(row, row, std::abs(value));
    });
    return m;
  }

  Random random_;
  Index n_;
  double decades_;
};

template <class T>
void check_problems(std::uint64_t problems) {
  Index solves = 0, flagged = 0;
  for (std::uint64_t seed = 0; seed < problems; ++seed) {
    SCOPED_TRACE(seed);
    Problem<T> problem(seed);
    const ExactCounts<T> exact(problem.a, problem.b);
    // The routes mostly agree to the last digits, which saves counting again.
    std::vector<double> proved(problem.finite, NAN);
    const auto judge = [&](const std::vector<double>& w, Index first, const char* route) {
      Index wrong = 0;
      for (Index k = first; k < std::min(problem.finite, first + std::ssize(w)); ++k) {
        const double value = w[k - first];
        if (std::abs(value - proved[k]) <= 1e-13 * std::abs(value)) continue;
        exact.is_eigenvalue(k, value) ? proved[k] = value : ++wrong;
      }
      EXPECT_LE(wrong, last_statistic("unresolved")) << route;
      EXPECT_TRUE(std::ranges::is_sorted(w)) << route;
      ++solves;
      flagged += last_statistic("unresolved") > 0 ? 1 : 0;
    };
    const Index first = problem.below(problem.finite), count = 1 + problem.below(problem.finite - first);
    judge(all_values(problem.handle, Settings().text("method", "slice")), 0, "slice");
    judge(all_values(problem.handle), 0, "all values");
    judge(eigenvalues(solve(problem.handle)), 0, "all eigenpairs");
    judge(values_in_range(problem.handle, first, count), first, "a range of values");
    judge(eigenvalues(solve_range(problem.handle, first, count)), first, "a range of eigenpairs");
    if (std::isnan(proved[first]) || proved[first] == 0) continue;
    for (const double shift : {proved[first] * (1 - kDigits), proved[first] * (1 + kDigits)}) {
      EXPECT_EQ(count_below(problem.handle, shift), exact.below(shift));
    }
  }
  EXPECT_LE(100 * flagged, solves);
}

TEST(Graded, RealBandsAndPencils) { check_problems<double>(400); }
TEST(Graded, ComplexBandsAndPencils) { check_problems<Complex>(100); }

}  // namespace
}  // namespace sdc::test
