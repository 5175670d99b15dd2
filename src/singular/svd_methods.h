// The methods of the SVD, and their plan. Each computes S = U diag(s) V^H for the stored form S of a matrix
// (general/general_matrix.h). Jobs, plans and the policy that compares them are those of eigenproblems (solver/plan).
#pragma once

#include "dense/svd_cost.h"
#include "eigmat/singular.h"
#include "general/general_matrix.h"
#include "solver/plan/plan.h"

namespace sdc {

// Job::order counts the columns, and Job::half_bandwidth is that of S^H S.
struct SvdJob : Job {
  Index rows = 0;
  bool has_tree = false;
  bool is_bidiagonal = false;

  SvdProblem problem() const { return {rows, order, parts, vectors, threads}; }
};

struct SvdTask {
  const GeneralMatrix& a;
  bool vectors;
  Context& context;
};

struct SvdSolution {
  // Descending.
  Buffer<double> values;
  // With vectors: U and V of the stored form. They lack only the caller's options.
  std::array<SingularVectors, 2> sides;
  Statistics statistics;
  // Whether even the least values have all their digits.
  bool has_own_digits = false;
};

struct SvdSolver;
struct SvdPlan : Plan {
  const SvdSolver* svd_solver = nullptr;
  // Of a reduction: how what it leaves is solved.
  std::shared_ptr<const SvdPlan> rest{};
};

struct SvdSolver {
  // Its steps for the job, or nothing if it cannot take it.
  std::optional<SvdPlan> (*plan)(const SvdJob& job);
  SvdSolution (*run)(const SvdTask& task, const SvdPlan& plan);
};

// Each is defined beside its code.
extern const SvdSolver kLapackSvd, kDqdsSvd, kSmallSvd, kAppendingSvd, kBandSvd, kTallSvd;
inline constexpr std::array kSvdSolvers{&kLapackSvd, &kDqdsSvd, &kSmallSvd, &kAppendingSvd, &kBandSvd, &kTallSvd};

SvdJob describe_svd(const GeneralMatrix& a, bool vectors, const Context& context);
// The best plan of the method that the job names, or of any. Fails with SDC_ERR_UNSUPPORTED if there is none.
SvdPlan plan_svd(const SvdJob& job);

// A side whose vector for values[k] is column slots[k] of these blocks.
SingularVectors side_of(std::span<const double> values, BlockTree blocks, Buffer<Slot> slots);
// Puts a transform of order `rows` outside those that the side has. Only one of two transforms that meet has
// reflectors.
void add_transform(SingularVectors& side, std::shared_ptr<const Transform> transform, Index rows);

}  // namespace sdc
