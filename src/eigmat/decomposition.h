// The result behind sdc_eigen: A Q = B Q diag(values), where eigenvector k is column slots[k] of
//
//   T Q_blocks updates[0] updates[1] ...
//
// T is the matrix's transform (matrix/transform.h), with the reflectors of a reduction to a band, and Q_blocks is the
// tree of factors in block.h.
//
// A slot is a column of that product, and so a row of the vectors that the factors work on. An eigenvalue keeps its
// slot for as long as it deflates. One list of slots thus replaces all the permutations P in (4.34) of Ou and Xia,
// Section 4.4.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "eigmat/block.h"
#include "matrix/transform.h"
#include "runtime/options.h"
#include "runtime/steps.h"

namespace sdc {

// keys.toml explains each.
struct Statistics {
  Method method = Method::kSuperDc;
  double deflated_fraction = 0;
  double iterations_mean = 0;
  double iterations_max = 0;
  // The largest share of roots that took over five iterations, among the updates of the top node.
  double slow_root_fraction = 0;
  double roots = 0;
  double norm_growth = 0;
  double seconds = 0;
  double seconds_divide = 0;
  double seconds_leaves = 0;
  double seconds_deflate = 0;
  double seconds_roots = 0;
  double seconds_weights = 0;
  double seconds_carry = 0;
  double error_bound = 0;
  double unresolved = 0;
  double resolved = 0;
  double refined = 0;
  double graded = 0;
  double divisions = 0;
  double repairs = 0;
  double blas_callers = 0;
  double half_bandwidth = 0;
  double shifts = 0;
  double condition = 1;
  // Not saved.
  Steps plan{};

  // Sets error_bound, and counts the `values` that it leaves unresolved.
  void set_error_bound(double bound, std::span<const double> values) {
    error_bound = std::min(bound, std::numeric_limits<double>::max());
    const auto is_lost = [&](double value) { return std::abs(value) <= error_bound; };
    // Only the zero matrix has no error, and its eigenvalues are exact.
    unresolved = error_bound > 0 ? static_cast<double>(std::ranges::count_if(values, is_lost)) : 0;
  }
};

// |A|_2, from ascending eigenvalues.
inline double largest_magnitude(std::span<const double> values) {
  return values.empty() ? 0 : std::max(-values.front(), values.back());
}

struct StatisticKey {
  const char* name;
  double Statistics::*field;
};

// begin generated keys (from keys.toml)
// clang-format off
inline constexpr std::array kStatisticKeys{
    StatisticKey{"deflated_fraction", &Statistics::deflated_fraction},
    StatisticKey{"iterations_mean", &Statistics::iterations_mean},
    StatisticKey{"iterations_max", &Statistics::iterations_max},
    StatisticKey{"slow_root_fraction", &Statistics::slow_root_fraction},
    StatisticKey{"roots", &Statistics::roots},
    StatisticKey{"norm_growth", &Statistics::norm_growth},
    StatisticKey{"seconds", &Statistics::seconds},
    StatisticKey{"seconds_divide", &Statistics::seconds_divide},
    StatisticKey{"seconds_leaves", &Statistics::seconds_leaves},
    StatisticKey{"seconds_deflate", &Statistics::seconds_deflate},
    StatisticKey{"seconds_roots", &Statistics::seconds_roots},
    StatisticKey{"seconds_weights", &Statistics::seconds_weights},
    StatisticKey{"seconds_carry", &Statistics::seconds_carry},
    StatisticKey{"error_bound", &Statistics::error_bound},
    StatisticKey{"unresolved", &Statistics::unresolved},
    StatisticKey{"resolved", &Statistics::resolved},
    StatisticKey{"refined", &Statistics::refined},
    StatisticKey{"graded", &Statistics::graded},
    StatisticKey{"divisions", &Statistics::divisions},
    StatisticKey{"repairs", &Statistics::repairs},
    StatisticKey{"blas_callers", &Statistics::blas_callers},
    StatisticKey{"half_bandwidth", &Statistics::half_bandwidth},
    StatisticKey{"shifts", &Statistics::shifts},
    StatisticKey{"condition", &Statistics::condition},
};
// clang-format on
// end generated keys

class SourceBand;
struct StructuredMatrix;

struct Decomposition {
  Index order = 0;
  bool is_complex = false;
  // Ascending, at the caller's scale. Fewer than `order` for a part of the spectrum.
  Buffer<double> values;
  Buffer<Slot> slots;
  std::shared_ptr<const Transform> transform;
  std::shared_ptr<const BlockTree> blocks;
  // Factors on all rows, from sdc_eig_update.
  std::vector<FactorPtr> updates;
  // Not null where statistics.half_bandwidth > 0, or a tridiagonal matrix's tails are yet to be restored.
  std::shared_ptr<const SourceBand> band;
  // The matrix, where its resolvents give diagonals sooner than Q does, and null otherwise. Files do not hold it.
  std::shared_ptr<const StructuredMatrix> matrix;
  // What the solve was allowed to neglect of that, over its norm.
  double neglected = 0;
  // The options it was made with.
  std::optional<double> tol;
  Index threads = 0;
  Statistics statistics;

  Index count() const { return std::ssize(values); }
  // The same without T.
  Decomposition in_stored_coordinates() const {
    Decomposition stored = *this;
    stored.transform = std::make_shared<const Transform>();
    return stored;
  }
};

}  // namespace sdc
