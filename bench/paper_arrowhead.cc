// The accuracy tables of Gu and Eisenstat and the iteration counts of Li, as Markdown.
#include <cstdio>
#include <functional>

#include "dense/factorizations.h"
#include "dense/lapacke_call.h"
#include "dense/random.h"
#include "status.h"

using namespace sdc;
using bench::ok;

namespace {

// The unit of both papers.
constexpr double kRoundoff = kEps / 2;
constexpr std::array kSchemes{"left", "right", "middle_way", "fixed_weight", "gragg", "hybrid"};

struct Tridiagonal {
  std::vector<double> d, e;
};

Tridiagonal tabulate(Index n, const std::function<double(double)>& d, const std::function<double(Index)>& e) {
  Tridiagonal t;
  for (Index i = 1; i <= n; ++i) {
    t.d.push_back(d(static_cast<double>(i)));
    t.e.push_back(i < n ? e(i) : 0);
  }
  return t;
}

Tridiagonal glued_wilkinson(Index block, Index copies, double glue) {
  const auto size = static_cast<double>(block);
  return tabulate(
      block * copies, [&](double i) { return std::abs((size - 1) / 2 - std::fmod(i - 1, size)); },
      [&](Index i) { return i % block == 0 ? glue : 1; });
}

Tridiagonal reduced(Matrix<double> a) {
  const int n = blas_int(a.rows());
  Tridiagonal t{std::vector<double>(n), std::vector<double>(n)};
  std::vector<double> tau(n);
  check_info(LAPACKE_dsytrd(LAPACK_COL_MAJOR, 'L', n, a.data(), n, t.d.data(), t.e.data(), tau.data()), "dsytrd");
  return t;
}

Matrix<double> uniform_matrix(Index n, Random& random) {
  Matrix<double> a(n, n);
  std::generate_n(a.data(), n * n, [&] { return 2 * random.uniform() - 1; });
  return a;
}

// Types 8 to 21 of LAPACK's test suite for the symmetric eigenproblem, reduced to tridiagonal form.
Tridiagonal lapack_type(int type, Index n) {
  Random random(type);
  const auto geometric = [&](double i) { return std::pow(kEps, (i - 1) / static_cast<double>(n - 1)); };
  if (type == 21) {
    return tabulate(n, geometric,
                    [&](Index i) { return random.uniform() * geometric(static_cast<double>(i) + 0.5) / 2; });
  }
  Matrix<double> a = uniform_matrix(n, random);
  if (type < 13 || type > 15) {
    const Matrix<double> u = qr(random.normal_matrix<double>(n, n)).q;
    Matrix<double> stretched = u;
    for (Index k = 0; k < n; ++k) {
      double value = 1 - (1 - kEps) * static_cast<double>(k) / static_cast<double>(n - 1);
      if (type == 9 || type == 17) value = geometric(static_cast<double>(k + 1));
      if (type == 10 || type == 18) value = k == 0 ? 1 : kEps;
      if (type < 13) value *= random.sign();
      for (Index i = 0; i < n; ++i) stretched(i, k) *= value;
    }
    a = product<double>(stretched, Op::kNone, u, Op::kAdjoint);
  }
  if (type == 11 || type == 14 || type == 19) scale_by_power_of_two(a.view(), 450);
  if (type == 12 || type == 15 || type == 20) scale_by_power_of_two(a.view(), -450);
  return reduced(std::move(a));
}

using Matrices = std::function<sdc_status(sdc_hss**)>;
using EigenHandle = std::unique_ptr<sdc_eigen, decltype(&sdc_eigen_destroy)>;

EigenHandle solve(const Matrices& create, const char* method, const char* scheme, Index leaf_size) {
  sdc_options* opts = nullptr;
  ok(sdc_options_create(&opts));
  const std::shared_ptr<sdc_options> own_options(opts, sdc_options_destroy);
  ok(sdc_options_set_string(opts, "method", method));
  ok(sdc_options_set_string(opts, "secular", scheme));
  ok(sdc_options_set_int(opts, "leaf_size", leaf_size));
  sdc_hss* a = nullptr;
  ok(create(&a));
  const std::shared_ptr<sdc_hss> own_matrix(a, sdc_hss_destroy);
  sdc_eigen* eig = nullptr;
  ok(sdc_eig(a, opts, &eig));
  return {eig, sdc_eigen_destroy};
}

Matrices creator(const Tridiagonal& t) {
  return [t](sdc_hss** a) {
    return sdc_hss_create_tridiagonal(SDC_F64, std::ssize(t.d), t.d.data(), t.e.data(), nullptr, a);
  };
}

// Residual over N eps |T| and orthogonality over N eps, with the paper's leaves of at most six rows.
std::array<double, 2> errors(const Tridiagonal& t) {
  const Index n = std::ssize(t.d);
  const EigenHandle eig = solve(creator(t), "arrowhead", "hybrid", 6);
  std::vector<double> w(n);
  Matrix<double> q(n, n);
  ok(sdc_eigenvalues(eig.get(), w.data()));
  ok(sdc_eigenvectors(eig.get(), 0, n, SDC_F64, q.data(), n));
  const Matrix<double> gram = product<double>(q, Op::kAdjoint, q, Op::kNone);
  std::array<double, 2> worst{};
  for (Index k = 0; k < n; ++k) {
    std::array<double, 2> squares{};
    for (Index i = 0; i < n; ++i) {
      const double below = i > 0 ? t.e[i - 1] * q(i - 1, k) : 0;
      const double above = i + 1 < n ? t.e[i] * q(i + 1, k) : 0;
      squares[0] += abs2((below + (t.d[i] - w[k]) * q(i, k) + above) / std::max(-w.front(), w.back()));
      squares[1] += abs2(gram(i, k) - (i == k ? 1 : 0));
    }
    for (const int m : {0, 1})
      worst[m] = std::max(worst[m], std::sqrt(squares[m]) / (static_cast<double>(n) * kRoundoff));
  }
  return worst;
}

void accuracy_row(const char* name, std::array<Index, 3> sizes,
                  const std::function<std::vector<Tridiagonal>(Index)>& make) {
  std::array<std::array<double, 2>, 3> worst{};
  for (int s = 0; s < 3; ++s) {
    for (const Tridiagonal& t : make(sizes[s])) {
      const auto found = errors(t);
      worst[s] = {std::max(worst[s][0], found[0]), std::max(worst[s][1], found[1])};
    }
  }
  std::printf("| %s | %.3f, %.3f, %.3f | %.3f, %.3f, %.3f |\n", name, worst[0][0], worst[1][0], worst[2][0],
              worst[0][1], worst[1][1], worst[2][1]);
}

void accuracy_table() {
  Random random(1);
  const auto uniform = [&](auto) { return 2 * random.uniform() - 1; };
  const auto ramp = [](double start, double slope, double e) {
    return [=](Index n) {
      return std::vector{tabulate(
          n, [=](double i) { return start + slope * i; }, [=](Index) { return e; })};
    };
  };
  constexpr std::array<Index, 3> kOrders{128, 256, 512};
  std::puts("| matrix | residual | orthogonality |\n|---|---|---|");
  accuracy_row("random", kOrders, [&](Index n) { return std::vector{tabulate(n, uniform, uniform)}; });
  accuracy_row("Wilkinson", {129, 257, 513}, [](Index n) { return std::vector{glued_wilkinson(n, 1, 0)}; });
  accuracy_row("glued Wilkinson", {5, 11, 21}, [](Index n) { return std::vector{glued_wilkinson(n, 25, 1e-14)}; });
  accuracy_row("[1, 2, 1]", kOrders, ramp(2, 0, 1));
  accuracy_row("[1, γ, 1]", kOrders, ramp(0, 1e-6, 1));
  accuracy_row("[1/100, 1 + γ, 1/100]", kOrders, ramp(1, 1e-6, 0.01));
  accuracy_row("LAPACK types 8 to 21, the worst", kOrders, [](Index n) {
    std::vector<Tridiagonal> all;
    for (int type = 8; type <= 21; ++type) all.push_back(lapack_type(type, n));
    return all;
  });
}

// With leaves of half the order there is one secular equation.
void iteration_row(const std::string& name, Index n, const Matrices& create) {
  std::printf("| %s |", name.c_str());
  for (const char* scheme : kSchemes) {
    const EigenHandle eig = solve(create, "superdc", scheme, ceil_div(n, 2));
    double mean = 0;
    double most = 0;
    ok(sdc_eigen_get(eig.get(), "iterations_mean", &mean));
    ok(sdc_eigen_get(eig.get(), "iterations_max", &most));
    std::printf(" %.2f (%.0f) |", mean, most);
  }
  std::puts("");
}

void iteration_table() {
  std::printf("\n| problem |");
  for (const char* scheme : kSchemes) std::printf(" %s |", scheme);
  std::puts("\n|---|---|---|---|---|---|---|");
  for (const double beta : {1e-3, 1e-6, 1e-10}) {
    iteration_row(text("four poles, β = ", beta), 4, [beta](sdc_hss** a) {
      const std::array d{1.0, 2 - beta, 2 + beta, 10.0 / 3};
      const std::array z{2.0, beta, beta, 2.0};
      const double weight = 1;
      return sdc_hss_create_lowrank(SDC_F64, 4, d.data(), 1, z.data(), 4, &weight, nullptr, a);
    });
  }
  iteration_row("glued Wilkinson, n = 42", 42, creator(glued_wilkinson(21, 2, 1e-4)));
  Random random(1);
  const auto uniform = [&](auto) { return 2 * random.uniform() - 1; };
  iteration_row("random tridiagonal, n = 100", 100, creator(tabulate(100, uniform, uniform)));
  for (const Index n : {364, 700}) {
    iteration_row(text("reduced random dense, n = ", n), n, creator(reduced(uniform_matrix(n, random))));
  }
}

}  // namespace

int main() {
  try {
    accuracy_table();
    iteration_table();
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "paper_arrowhead: %s\n", error.what());
    return 1;
  }
}
