// race_pdstedc [N [BLOCK [GRID_ROWS]]]: all eigenpairs of (-1, 3, -1), by ScaLAPACK's pdstedc and by sdc_pdstedc.
// Errors are against the closed form. Exits with 1 if superdc misses its accuracy promise.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "mpi/scalapack.h"
#include "promise.h"
#include "superdc_mpi.h"

extern "C" decltype(sdc_pdstedc_) pdstedc_;

namespace {

constexpr int kZero = 0;
constexpr int kOne = 1;

struct Race {
  int n, block, context, rows, cols, row, col;

  int global(int local, int process, int processes) const {
    return (local / block * processes + process) * block + local % block;
  }
};

struct Result {
  double seconds = INFINITY;
  double value_error = 0;
  double vector_error = 0;
};

// Eigenvector k has the entries sqrt(2 / (n+1)) sin(pi (i+1) (k+1) / (n+1)), up to a sign. An entry's error is
// weighted by the eigenvalue's distance from its neighbour, which makes it comparable to a residual.
void measure_errors(const Race& race, const std::vector<double>& w, const std::vector<double>& q, int rows, int cols,
                    Result& result) {
  const long n = race.n;
  const double step = M_PI / static_cast<double>(n + 1);
  const auto raise_to = [](double& worst, double error) {
    worst = std::max(worst, std::isnan(error) ? INFINITY : error);
  };
  std::vector<double> sines(2 * (n + 1));
  for (long i = 0; i < 2 * (n + 1); ++i) sines[i] = std::sqrt(2.0 / (n + 1)) * std::abs(std::sin(step * i));
  for (int j = 0; j < cols; ++j) {
    const long k = race.global(j, race.col, race.cols) + 1;
    raise_to(result.value_error, std::abs(w[k - 1] - 3 + 2 * std::cos(step * k)) / 5);
    const double gap = 2 * step * std::sin(step * k) / 5;
    for (int i = 0; i < rows; ++i) {
      const double known = sines[(race.global(i, race.row, race.rows) + 1) * k % (2 * (n + 1))];
      raise_to(result.vector_error, gap * std::abs(std::abs(q[i + 1L * j * rows]) - known));
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, &result.value_error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  MPI_Allreduce(MPI_IN_PLACE, &result.vector_error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
}

// The best of two runs; Q and the workspace are allocated and touched beforehand.
Result run(const Race& race, decltype(sdc_pdstedc_)* routine) {
  const int rows = numroc_(&race.n, &race.block, &race.row, &kZero, &race.rows);
  const int cols = numroc_(&race.n, &race.block, &race.col, &kZero, &race.cols);
  const int descriptor[] = {1, race.context, race.n, race.n, race.block, race.block, 0, 0, std::max(rows, 1)};
  std::vector<double> q(1L * rows * cols + 1);
  std::vector<double> d;
  std::vector<double> work(1);
  std::vector<int> iwork(1);
  const auto call = [&](int lwork, int liwork) {
    d.assign(race.n, 3);
    std::vector<double> e(race.n, -1);
    int info = 0;
    routine("I", &race.n, d.data(), e.data(), q.data(), &kOne, &kOne, descriptor, work.data(), &lwork, iwork.data(),
            &liwork, &info);
    if (info != 0) MPI_Abort(MPI_COMM_WORLD, 1);
  };
  call(-1, -1);
  work.resize(static_cast<std::size_t>(work[0]));
  iwork.resize(iwork[0]);
  Result result;
  for (int repeat = 0; repeat < 2; ++repeat) {
    // pdstedc gives wrong results unless Q starts as zero, though its manual calls Q an output.
    std::fill(q.begin(), q.end(), 0.0);
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    call(static_cast<int>(work.size()), static_cast<int>(iwork.size()));
    MPI_Barrier(MPI_COMM_WORLD);
    result.seconds = std::min(result.seconds, MPI_Wtime() - start);
  }
  measure_errors(race, d, q, rows, cols, result);
  return result;
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const auto argument = [&](int i, int otherwise) { return i < argc ? std::atoi(argv[i]) : otherwise; };
  Race race{argument(1, 8192), argument(2, 128), 0, argument(3, 1), 0, 0, 0};
  if (race.n < 1 || race.block < 1 || race.rows < 1 || ranks % race.rows != 0) {
    std::fputs("usage: race_pdstedc [N [BLOCK [GRID_ROWS]]], with GRID_ROWS dividing the number of ranks\n", stderr);
    MPI_Finalize();
    return 2;
  }
  Cblacs_get(-1, 0, &race.context);
  Cblacs_gridinit(&race.context, "R", race.rows, ranks / race.rows);
  Cblacs_gridinfo(race.context, &race.rows, &race.cols, &race.row, &race.col);

  const Result theirs = run(race, pdstedc_);
  const Result ours = run(race, sdc_pdstedc_);
  if (race.row == 0 && race.col == 0) {
    std::printf("(-1, 3, -1), n = %d, %d x %d grid, blocks of %d\n", race.n, race.rows, race.cols, race.block);
    for (const auto& [name, result] : {std::pair{"pdstedc", theirs}, {"sdc_pdstedc", ours}}) {
      std::printf("%-12s %8.3f s, error in values %.1e, in vectors %.1e\n", name, result.seconds, result.value_error,
                  result.vector_error);
    }
    std::printf("speed-up %.1f\n", theirs.seconds / ours.seconds);
  }
  Cblacs_gridexit(race.context);
  MPI_Finalize();
  return std::max(ours.value_error, ours.vector_error) <= sdc::working_accuracy(race.n) ? 0 : 1;
}
