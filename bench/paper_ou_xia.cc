// Examples 1 to 4 and Tables 5.5 and 5.6 of Ou and Xia, "SuperDC", as Markdown tables beside the paper's figures.
// Usage: paper_ou_xia [LARGEST]. Accuracy is measured up to order LARGEST (8192), and takes O(n^3) time for dense A.
#include <cstdio>
#include <functional>
#include <map>
#include <numbers>
#include <string>

#include "dense/blas.h"
#include "dense/dense_eigen.h"
#include "status.h"
#include "superdc.h"

namespace {

using namespace sdc;
using bench::ok;
using std::numbers::pi;
using Hss = std::unique_ptr<sdc_hss, decltype(&sdc_hss_destroy)>;
using Eigen = std::unique_ptr<sdc_eigen, decltype(&sdc_eigen_destroy)>;
using Settings = std::unique_ptr<sdc_options, decltype(&sdc_options_destroy)>;

constexpr Index kBlockColumns = 512;

Settings settings(double tol, Index leaf_size = 0) {
  sdc_options* made = nullptr;
  ok(sdc_options_create(&made));
  Settings opts(made, sdc_options_destroy);
  ok(sdc_options_set_string(made, "method", "superdc"));
  ok(sdc_options_set_real(made, "tol", tol));
  ok(sdc_options_set_int(made, "leaf_size", leaf_size));
  return opts;
}

double statistic(const Eigen& eig, const char* key) {
  double value = 0;
  ok(sdc_eigen_get(eig.get(), key, &value));
  return value;
}

struct Problem {
  std::function<sdc_status(const sdc_options*, sdc_hss**)> create;
  std::function<double(Index, Index)> entry;
  // Both triangles of a sparse matrix; empty for a dense one.
  std::vector<Index> rows{}, cols{};
  // Where they are known in closed form.
  std::vector<double> eigenvalues{};
};

// 3 on the diagonal, -1 in the rest of the band, and 1 at the far places (i, j), i > j.
Problem nearly_banded(Index n, Index kd, const std::vector<std::pair<Index, Index>>& far) {
  Problem p;
  p.entry = [=](Index i, Index j) -> double {
    if (std::abs(i - j) <= kd) return i == j ? 3 : -1;
    return std::ranges::count(far, std::pair{std::max(i, j), std::min(i, j)});
  };
  std::vector<double> values;
  const auto add = [&](Index i, Index j) {
    p.rows.push_back(i);
    p.cols.push_back(j);
    values.push_back(p.entry(i, j));
  };
  for (Index j = 0; j < n; ++j) {
    for (Index i = std::max<Index>(j - kd, 0); i <= std::min(j + kd, n - 1); ++i) add(i, j);
  }
  for (const auto& [i, j] : far) {
    add(i, j);
    add(j, i);
  }
  p.create = [=, rows = p.rows, cols = p.cols](const sdc_options* opts, sdc_hss** out) {
    return sdc_hss_create_sparse(SDC_F64, 'F', n, std::ssize(values), rows.data(), cols.data(), values.data(), opts,
                                 out);
  };
  return p;
}

Problem tridiagonal(Index n) {
  Problem p = nearly_banded(n, 1, {});
  for (Index k = 1; k <= n; ++k) p.eigenvalues.push_back(3 - 2 * std::cos(pi * k / (n + 1)));
  return p;
}

// The paper does not say where its far entries lie.
Problem band_with_far_entries(Index n) {
  return nearly_banded(n, 5, {{n - 7, 5}, {3 * n / 4, n / 5}, {3 * n / 5, 2 * n / 5}});
}

Problem prolate(Index n) {
  std::vector<double> column(n, 0.0);
  column[0] = 0.5;
  for (Index d = 1; d < n; d += 2) column[d] = (d % 4 == 1 ? 1 : -1) / (pi * d);
  return {[=](const sdc_options* opts, sdc_hss** out) {
            return sdc_hss_create_toeplitz(SDC_F64, n, column.data(), opts, out);
          },
          [=](Index i, Index j) { return column[std::abs(i - j)]; }};
}

Problem square_root_kernel(Index n) {
  std::vector<double> points(n);
  for (Index i = 0; i < n; ++i) points[i] = std::cos(pi * (2 * i + 1) / (2 * n));
  return {[=](const sdc_options* opts, sdc_hss** out) {
            return sdc_hss_create_kernel("sqrt", 1, n, 1, points.data(), opts, out);
          },
          [=](Index i, Index j) { return std::sqrt(std::abs(points[i] - points[j])); }};
}

Eigen solve(const Problem& problem, const Settings& opts) {
  sdc_hss* made = nullptr;
  ok(problem.create(opts.get(), &made));
  const Hss a(made, sdc_hss_destroy);
  sdc_eigen* eig = nullptr;
  ok(sdc_eig(a.get(), opts.get(), &eig));
  return {eig, sdc_eigen_destroy};
}

Matrix<double> whole_matrix(const Problem& problem, Index n) {
  auto a = Matrix<double>::uninitialized(n, n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) a(i, j) = problem.entry(i, j);
  }
  return a;
}

Matrix<double> sparse_product(const Problem& problem, const Matrix<double>& x) {
  std::vector<double> values(problem.rows.size());
  std::ranges::transform(problem.rows, problem.cols, values.begin(), problem.entry);
  Matrix<double> y(x.rows(), x.cols());
  for (Index j = 0; j < x.cols(); ++j) {
    for (std::size_t k = 0; k < values.size(); ++k) y(problem.rows[k], j) += values[k] * x(problem.cols[k], j);
  }
  return y;
}

// As section 5 of the paper defines them: each is divided by n.
struct Measures {
  double gamma = 0, delta = 0, theta = 0;
};

Measures measure(const Problem& problem, const Eigen& eig, Index n) {
  std::vector<double> w(n);
  ok(sdc_eigenvalues(eig.get(), w.data()));
  std::vector<double> exact = problem.eigenvalues;
  Matrix<double> a = exact.empty() ? whole_matrix(problem, n) : Matrix<double>();
  double residual = 0;
  double orthogonality = 0;
  for (Index first = 0; first < n; first += kBlockColumns) {
    Matrix<double> q(n, std::min(kBlockColumns, n - first));
    ok(sdc_eigenvectors(eig.get(), first, q.cols(), SDC_F64, q.data(), n));
    Matrix<double> aq = problem.rows.empty() ? product<double>(a, q) : sparse_product(problem, q);
    Matrix<double> gram(n, q.cols());
    ok(sdc_apply_Q(eig.get(), 'T', SDC_F64, q.cols(), q.data(), n, gram.data(), n));
    for (Index k = 0; k < q.cols(); ++k) {
      for (Index i = 0; i < n; ++i) aq(i, k) -= w[first + k] * q(i, k);
      gram(first + k, k) -= 1;
      residual = std::max(residual, frobenius_norm<double>(aq.view().col_range(k, 1)));
      orthogonality = std::max(orthogonality, frobenius_norm<double>(gram.view().col_range(k, 1)));
    }
  }
  if (exact.empty()) {
    exact.resize(n);
    eigh(a.view(), exact.data(), false);
  }
  double error = 0;
  double size = 0;
  for (Index k = 0; k < n; ++k) {
    error += abs2(w[k] - exact[k]);
    size += abs2(exact[k]);
  }
  return {residual / (n * std::max(-exact.front(), exact.back())), std::sqrt(error / size) / n, orthogonality / n};
}

struct Example {
  const char* name;
  Problem (*make)(Index);
  double tol;
  // Tables 5.1 to 5.4, by order.
  std::map<Index, Measures> published;
};

void accuracy_table(Index largest) {
  const std::vector<Example> examples{{"1: tridiagonal",
                                       tridiagonal,
                                       1e-10,
                                       {{8192, {1.9e-16, 1.6e-18, 6.4e-16}}, {16384, {8.8e-16, 8.0e-18, 2.3e-16}}}},
                                      {"2: nearly banded",
                                       band_with_far_entries,
                                       1e-10,
                                       {{8192, {6.5e-15, 1.4e-17, 1.8e-15}}, {16384, {6.8e-15, 6.5e-18, 2.8e-15}}}},
                                      {"3: prolate",
                                       prolate,
                                       1e-10,
                                       {{4096, {1.5e-16, 7.8e-15, 3.4e-17}},
                                        {8192, {6.7e-14, 1.7e-15, 9.3e-17}},
                                        {16384, {2.3e-17, 2.3e-14, 4.6e-17}}}},
                                      {"4: square root",
                                       square_root_kernel,
                                       1e-6,
                                       {{4096, {1.2e-10, 1.6e-11, 1.6e-15}},
                                        {8192, {9.9e-11, 2.5e-11, 8.0e-15}},
                                        {16384, {1.7e-10, 2.1e-11, 2.7e-15}}}}};
  std::puts(
      "| example | tol | n | γ | γ, paper | δ | δ, paper | θ | θ, paper |\n|---|---|---|---|---|---|---|---|---|");
  for (const Example& example : examples) {
    for (const auto& [n, theirs] : example.published) {
      if (n > largest) continue;
      const Problem problem = example.make(n);
      const Measures ours = measure(problem, solve(problem, settings(example.tol)), n);
      std::printf("| %s | %.0e | %d | %.1e | %.1e | %.1e | %.1e | %.1e | %.1e |\n", example.name, example.tol,
                  static_cast<int>(n), ours.gamma, theirs.gamma, ours.delta, theirs.delta, ours.theta, theirs.theta);
      std::fflush(stdout);
    }
  }
}

void stability_table() {
  struct Published {
    int n;
    double slow_percent;
    // The larger of the norms of B and D after the balanced dividing, and the norm of A.
    double generator_norm, matrix_norm;
  };
  std::puts("\n| n | slow roots | slow roots, paper | norm growth | norm growth, paper |\n|---|---|---|---|---|");
  for (const Published& theirs : {Published{4096, 1.03, 4.7e3, 3.4e3},
                                  {8192, 0.75, 1.2e4, 6.8e3},
                                  {16384, 0.91, 3.4e4, 1.4e4},
                                  {32768, 0.89, 8.6e4, 2.7e4},
                                  {65536, 0.84, 2.4e5, 5.4e4}}) {
    const Problem problem = square_root_kernel(theirs.n);
    std::printf("| %d | %.2f%% | %.2f%% | %.2f | %.1f |\n", theirs.n,
                100 * statistic(solve(problem, settings(1e-6)), "slow_root_fraction"), theirs.slow_percent,
                statistic(solve(problem, settings(1e-6, 256)), "norm_growth"),
                theirs.generator_norm / theirs.matrix_norm);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    accuracy_table(argc > 1 ? std::stoll(argv[1]) : 8192);
    stability_table();
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "paper_ou_xia [LARGEST]: %s\n", failure.what());
    return 1;
  }
  return 0;
}
