// Times each method on a range of jobs, and fits the table in runtime/machine.h to those times. Prints the table's
// values in order, one a line; the jobs that it fits worst go to standard error. scripts/fit-machine runs it.
#include <bit>
#include <cstdio>
#include <map>

#include "capi/handles.h"
#include "dense/band_narrowing.h"
#include "dense/band_reduction.h"
#include "dense/eigen_cost.h"
#include "dense/random.h"
#include "dense/small_eigen.h"
#include "eigmat/explicit.h"
#include "resolvent/resolvent.h"
#include "runtime/error.h"
#include "solver/methods.h"
#include "solver/solve.h"
#include "superdc.hpp"

namespace sdc {
namespace {

using Table = std::array<double, sizeof(Machine) / sizeof(double)>;

struct Timing {
  std::string name;
  std::function<double(const Machine&)> estimate;
  double seconds;

  double log_error(const Table& table) const { return std::log(estimate(std::bit_cast<Machine>(table)) / seconds); }
};

Plan plan_on(const Machine& machine, Job job) {
  job.machine = &machine;
  return make_plan(job);
}

template <class Work>
double fastest_run(const Work& work) {
  constexpr double kRepeatFor = 0.02;
  double fastest = HUGE_VAL;
  for (const Stopwatch total; total.seconds() < kRepeatFor;) {
    const Stopwatch watch;
    work();
    fastest = std::min(fastest, watch.seconds());
  }
  return fastest;
}

class Timings {
 public:
  // Of the top `count` eigenpairs, or all; with and without vectors, and on one and two threads.
  void add(const std::string& name, const superdc::Matrix& matrix, Method method, Index count = 0,
           bool own_stage = true) {
    const StructuredMatrix& a = matrix.handle()->value;
    for (const bool vectors : {false, true}) {
      for (const int threads : {1, 2}) {
        // The longer jobs take turns.
        if (a.order() > 1000 && (threads == 1) != (all.size() % 3 == 0)) continue;
        Options options = options_of(nullptr, a);
        options.threads = threads;
        const Request request{.vectors = vectors, .first = count > 0 ? a.order() - count : 0, .end = a.order()};
        Job job = describe_job(a, request.first, request.end - request.first, vectors, Context(options));
        job.options.method = options.method = method;
        job.allows_own_stage = own_stage;
        const std::string label = text(name, ", n = ", a.order(), ", method ", static_cast<int>(method), ", ",
                                       job.count, vectors ? " pairs, " : " values, ", threads, " threads");
        all.push_back(
            {label, [job](const Machine& machine) { return plan_on(machine, job).steps.seconds(); }, fastest_run([&] {
               Context context(options);
               solver_for(method).run({a, request, context}, make_plan(job));
             })});
        if (vectors && make_plan(job).forming_seconds > 0) add_forming(label, a, job);
      }
    }
  }

  std::vector<Timing> all;

 private:
  void add_forming(const std::string& label, const StructuredMatrix& a, Job job) {
    constexpr Index kLargestExplicit = 2500;
    if (a.order() > kLargestExplicit) job.count = 64;
    Context context(job.options);
    const Decomposition eig = decompose(a, {}, context).in_stored_coordinates();
    a.visit([&]<class T>(const Form<T>& /*form*/) {
      Matrix<T> q(a.order(), job.count);
      all.push_back({text(label, ", forming ", job.count),
                     [job](const Machine& machine) { return plan_on(machine, job).forming_seconds; },
                     fastest_run([&] { form_eigenvectors(eig, 0, a.order() - job.count, q.view()); })});
    });
  }
};

std::vector<double> uniform(Index count) {
  Random random(1);
  std::vector<double> x(count);
  for (double& entry : x) entry = random.uniform();
  return x;
}

template <class T>
superdc::Matrix band_of(const Matrix<T>& lower) {
  return superdc::Matrix::banded(
      superdc::view(std::span(lower.data(), lower.rows() * lower.cols()), lower.rows(), lower.cols()), 'L');
}

// Anderson's model on a strip, which hardly deflates.
template <class T = double>
superdc::Matrix strip(Index n, Index width) {
  const std::vector<double> disorder = uniform(n);
  Matrix<T> lower(width + 1, n);
  for (Index j = 0; j < n; ++j) {
    lower(0, j) = disorder[j] / (width > 1 ? 10 : 100);
    lower(1, j) = (j + 1) % width == 0 ? 0 : -1;
    lower(width, j) = -1;
    if constexpr (kIsComplex<T>) lower(width, j) *= std::polar(1.0, as_real(j));
  }
  return band_of(lower);
}

// The sawtooth lattice. The upper half of its spectrum is one eigenvalue.
superdc::Matrix flat_band(Index n) {
  Matrix<double> lower(3, n);
  for (Index j = 0; j < n; ++j) {
    lower(1, j) = -std::sqrt(2.0);
    lower(2, j) = j % 2 == 0 ? -1 : 0;
  }
  return band_of(lower);
}

// Entries `coupling` at that distance from the diagonal, and around the corner if it is a ring.
superdc::Matrix chain(Index n, double diagonal, double coupling, bool is_ring) {
  const std::vector<double> disorder = uniform(n);
  std::vector<Index> rows;
  std::vector<Index> cols;
  std::vector<double> values;
  for (Index i = 0; i < n; ++i) {
    rows.insert(rows.end(), {i, i + 1 < n ? i + 1 : i});
    cols.insert(cols.end(), {i, i + 1 < n ? i : 0});
    values.insert(values.end(), {diagonal + 1e-6 * disorder[i], i + 1 < n || is_ring ? coupling : 0});
  }
  return superdc::Matrix::sparse(n, rows, cols, values, 'L');
}

superdc::Matrix elements(Index n, bool is_ring) {
  return superdc::Matrix::pencil(chain(n, 2, -1, is_ring), chain(n, 4, 1, is_ring));
}

superdc::Matrix kernel(const char* name, Index n, Index dimension, double tol) {
  return superdc::Matrix::kernel(name, 0.3, uniform(n * dimension), dimension,
                                 superdc::Options().set("tol", tol).set("method", "superdc"));
}

superdc::Matrix toeplitz(Index n) {
  std::vector<double> column = uniform(n);
  for (double& entry : column) entry -= 0.5;
  return superdc::Matrix::toeplitz(column);
}

void time_whole_spectra(Timings& timings) {
  for (const Index n : {10, 24, 40, 64, 150, 400, 1000, 2000}) {
    timings.add("tridiagonal", strip(n, 1), Method::kLapack);
    timings.add("tridiagonal", strip(n, 1), Method::kArrowhead);
    timings.add("wide", strip(n, n / 2), Method::kLapack);
    if (n <= 1000) timings.add("wide, LAPACK alone", strip(n, n / 2), Method::kLapack, 0, false);
    if (n <= 1000) timings.add("complex", strip<Complex>(n, n / 2), Method::kLapack);
    if (n < 64) continue;
    for (const Index width : {std::max<Index>(2, n / 100), n / 20}) {
      timings.add(text("strip ", width), strip(n, width), Method::kSuperDc);
      timings.add(text("strip ", width), strip(n, width), Method::kLapack);
    }
    timings.add("complex strip", strip<Complex>(n, n / 30), Method::kSuperDc);
    if (n <= 1000) timings.add("complex strip", strip<Complex>(n, n / 30), Method::kLapack);
    if (n < 400) continue;
    timings.add("exponential", kernel("exponential", n, 2, 1e-6), Method::kSuperDc);
    timings.add("toeplitz", toeplitz(n), Method::kSuperDc);
    timings.add("gaussian", kernel("gaussian", n, 2, 1e-8), Method::kSuperDc);
  }
  timings.add("wide", strip(3000, 1500), Method::kLapack);
  timings.add("tridiagonal", strip(100000, 1), Method::kArrowhead);
  timings.add("strip 4", strip(30000, 4), Method::kSuperDc);
  timings.add("strip 16", strip(8000, 16), Method::kSuperDc);
  timings.add("line", kernel("exponential", 20000, 1, 0), Method::kSuperDc);
  timings.add("flat band", flat_band(20000), Method::kSuperDc);
  timings.add("strip 2", strip(3000, 2), Method::kSpectral);
  for (const bool is_ring : {false, true}) timings.add("pencil", elements(20000, is_ring), Method::kSuperDc);
}

template <class T>
void time_reductions(Timings& timings, Index n, int threads) {
  Matrix<T> a(n, n);
  Random(1).fill_uniformly(a.data(), n * n);
  const DenseProblem problem{n, kParts<T>, true, threads};
  const auto add = [&](const std::string& name, const auto& estimate, const auto& work) {
    timings.all.push_back(
        {text(name, ", n = ", n, ", ", kParts<T>, " parts, ", threads, " threads"), estimate, fastest_run(work)});
  };
  BandReduction<T> reduced;
  for (const Index width : {24 / kParts<T>, 16 / kParts<T>, 8 / kParts<T>}) {
    add(
        text("to width ", width), [=](const Machine& machine) { return to_band_seconds(problem, width, machine); },
        [&] { reduced = reduce_to_band(block_rows_of<T>(a, threads), width, threads); });
    for (const Index kd : {2 * width, 96 / kParts<T>, 256 / kParts<T>}) {
      if (4 * kd > n) continue;
      add(
          text("from ", kd, " to ", width),
          [=](const Machine& machine) { return narrowing_seconds(problem, kd, width, machine); },
          [&] { narrowed_band<T>(a.view().row_range(0, kd + 1), width, threads); });
    }
  }
  const Reflectors<T> h(std::move(reduced.vectors), std::move(reduced.tau), threads);
  for (const Index count : {Index{16}, std::min<Index>(n, 1000)}) {
    add(
        text("reflecting ", count), [=](const Machine& machine) { return reflecting_seconds(problem, count, machine); },
        [&] { h.apply(Op::kNone, a.view().col_range(0, count), threads); });
  }
}

template <class T>
void time_dense_kernels(Timings& timings) {
  for (const Index n : {200, 500, 1200}) {
    for (const int threads : {1, 2}) time_reductions<T>(timings, n, threads);
  }
  time_reductions<T>(timings, 3600 / kParts<T>, 2);
  for (const Index n : {Index{10}, Index{24}, kSmallEigenOrder}) {
    const Matrix<T> a = Random(1).normal_matrix<T>(n, n);
    std::vector<double> w(n);
    for (const bool vectors : {false, true}) {
      timings.all.push_back({text("small, n = ", n),
                             [=](const Machine& machine) {
                               return small_seconds({n, kParts<T>, vectors}, machine);
                             },
                             fastest_run([&] { eigh_small(Matrix<T>(a).view(), w.data(), vectors); })});
    }
  }
}

void time_parts(Timings& timings) {
  const std::map<std::string, superdc::Matrix> matrices = [] {
    std::map<std::string, superdc::Matrix> made;
    made.emplace("short tridiagonal", strip(1000, 1));
    made.emplace("tridiagonal", strip(50000, 1));
    made.emplace("short strip 4", strip(1000, 4));
    made.emplace("strip 4", strip(20000, 4));
    made.emplace("complex strip 4", strip<Complex>(10000, 4));
    made.emplace("strip 16", strip(8000, 16));
    made.emplace("strip 64", strip(3000, 64));
    made.emplace("flat band", flat_band(20000));
    made.emplace("pencil", elements(20000, false));
    made.emplace("periodic pencil", elements(10000, true));
    made.emplace("line", kernel("exponential", 20000, 1, 0));
    made.emplace("square", kernel("exponential", 2000, 2, 1e-6));
    made.emplace("toeplitz", toeplitz(3000));
    return made;
  }();
  for (const auto& [name, matrix] : matrices) {
    // Counts on both sides of the one at which the whole spectrum is as fast.
    const bool is_tree = matrix.handle()->value.visit([](const auto& form) { return form.generators() != nullptr; });
    for (const Index count : is_tree ? std::array{2, 6, 16} : std::array{2, 32, 96})
      timings.add(name, matrix, Method::kSlice, count);
  }
}

void time_resolvents(Timings& timings) {
  for (const superdc::Matrix& matrix :
       {strip(100000, 1), strip(30000, 2), strip(20000, 6), strip(4000, 24), chain(10000, 2, -1, true),
        kernel("exponential", 20000, 1, 0), kernel("exponential", 2000, 2, 1e-6), toeplitz(3000)}) {
    const StructuredMatrix& a = matrix.handle()->value;
    Context context({});
    const ResolventDiagonals resolvents = resolvent_diagonals(a, 1, context);
    const std::vector shifts(resolvent_cost(a, context.threads()).shifts_in_batch, shift_at({0.1, 0.1}, 0));
    Matrix<Complex> g(a.order(), std::ssize(shifts));
    timings.all.push_back({text("resolvents, n = ", a.order(), ", rank ", a.rank()),
                           [matrix, threads = context.threads()](const Machine& machine) {
                             return resolvent_cost(matrix.handle()->value, threads, machine).batch;
                           },
                           fastest_run([&] { resolvents(shifts, g.view()); })});
  }
}

// A shared machine's load comes and goes, so the fastest of a few passes counts.
std::vector<Timing> measure() {
  constexpr int kPasses = 4;
  std::vector<Timing> fastest;
  for (int pass = 0; pass < kPasses; ++pass) {
    Timings timings;
    time_whole_spectra(timings);
    time_dense_kernels<double>(timings);
    time_dense_kernels<Complex>(timings);
    time_parts(timings);
    time_resolvents(timings);
    for (std::size_t k = 0; k < fastest.size(); ++k)
      timings.all[k].seconds = std::min(timings.all[k].seconds, fastest[k].seconds);
    fastest = std::move(timings.all);
  }
  return fastest;
}

// Coordinate descent on the logarithms. A weak pull to the old values holds those that the jobs do not determine, and
// a loss that grows only linearly keeps a disturbed timing from counting for much.
Table fit(const std::vector<Timing>& timings) {
  constexpr double kPull = 0.1;
  constexpr double kNoise = 0.1;
  const auto old = std::bit_cast<Table>(kMachine);
  const auto loss = [&](const Table& table) {
    double sum = 0;
    for (const Timing& timing : timings) sum += std::hypot(timing.log_error(table), kNoise);
    for (std::size_t k = 0; k < table.size(); ++k) sum += kPull * abs2(std::log(table[k] / old[k]));
    return sum;
  };
  Table best = old;
  double least = loss(best);
  for (int round = 0; round < 80; ++round) {
    const double step = std::exp(0.4 * std::pow(0.95, round));
    for (std::size_t k = 0; k < best.size(); ++k) {
      for (const double factor : {step, 1 / step}) {
        Table tried = best;
        tried[k] *= factor;
        if (const double value = loss(tried); value < least) {
          least = value;
          best = tried;
        }
      }
    }
  }
  return best;
}

void report(std::vector<Timing> timings, const Table& table) {
  constexpr std::size_t kShown = 40;
  const auto size = [&](const Timing& timing) { return std::abs(timing.log_error(table)); };
  std::ranges::sort(timings, std::greater(), size);
  for (const Timing& timing : std::span(timings).first(kShown)) {
    std::fprintf(stderr, "%s: %.3g s, estimated at %.2f times that\n", timing.name.c_str(), timing.seconds,
                 std::exp(timing.log_error(table)));
  }
  std::fprintf(stderr, "%zu timings; half are within a factor of %.2f, and nine in ten within %.2f\n", timings.size(),
               std::exp(size(timings[timings.size() / 2])), std::exp(size(timings[timings.size() / 10])));
}

}  // namespace
}  // namespace sdc

int main() try {
  const std::vector<sdc::Timing> timings = sdc::measure();
  const sdc::Table table = sdc::fit(timings);
  sdc::report(timings, table);
  for (const double value : table) std::printf("%.2g\n", value);
} catch (const std::exception& error) {
  std::fprintf(stderr, "fit_machine: %s\n", error.what());
  return 1;
}
