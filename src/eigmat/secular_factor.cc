// F X = P (G (C X)) and F^H X = C^T (G^T (P^H X)), in the symbols of secular_factor.h.
#include "eigmat/secular_factor.h"

#include "eigmat/rotate.h"
#include "secular/cost.h"
#include "secular/left_basis.h"

namespace sdc {
namespace {

// Costs in multiply-adds steer progress reports, threads, and the choice between forming Q by rows or by columns.
// Fetching and storing the row of a pole, or the rows of a rotation.
constexpr Index kRowCost = 16;

}  // namespace

void SecularFactor::apply(Direction direction, Panel x, Scratch& scratch, int threads) const {
  const bool adjoint = direction == Direction::kAdjoint;
  if (adjoint) {
    apply_phases(direction, x);
    rotate_rows(basis_.rotations, direction, x);
  }
  apply_cauchy(adjoint, x, scratch, threads);
  if (!adjoint) {
    rotate_rows(basis_.rotations, direction, x);
    apply_phases(direction, x);
  }
}

void SecularFactor::apply_cauchy(bool transposed, Panel x, Scratch& scratch, int threads) const {
  // A row under one column of zeros: u = -1.
  if (basis_.pole_count == 0) {
    double* row = x.row(basis_.rows[0]);
    if (x.live == nullptr || x.live[basis_.rows[0]] != 0) std::transform(row, row + x.width, row, std::negate());
    return;
  }
  Scratch::Frame frame(scratch);
  const fmm::CauchyMatrix c = partner_ != nullptr ? left_matrix(partner_->basis_, basis_, frame) : basis_.matrix();
  fmm::cauchy_product(c, transposed, {x.data, x.width, x.stride, x.live}, scratch, threads);
}

// b could come from Löwner's products, as 1 / sqrt(f'(w_j)). Summing the squares makes it agree with the rounded v,
// and the mismatch would build up over many updates.
void SecularFactor::normalise(Panel x, const fmm::BoxTree& tree, double error_in_x, Scratch& scratch, int threads) {
  if (x.width > 0) {
    apply_phases(Direction::kAdjoint, x);
    rotate_rows(basis_.rotations, Direction::kAdjoint, x);
  }
  const bool floats_will_do = error_in_x >= std::numeric_limits<float>::epsilon() && basis_.order == basis_.pole_count;
  const fmm::Rows rows{.data = x.data, .width = x.width, .stride = x.stride, .in_single_precision = floats_will_do};
  const bool is_fused = x.width <= fmm::kMostFused;
  fmm::normalise_columns(basis_.matrix(), tree, basis_.root_scales(), is_fused ? rows : fmm::Rows{}, scratch, threads);
  if (is_fused) return;
  // Vectors that are only carried need no more accuracy than tol asks, even beside a stored factor.
  std::optional<fmm::BoxTree> coarse;
  if (const fmm::NodeSet& nodes = fmm::nodes_for(error_in_x); &nodes != &tree.nodes())
    coarse.emplace(basis_.poles(), basis_.pole_count, nodes);
  fmm::cauchy_product(basis_.matrix(), coarse ? *coarse : tree, true, rows, scratch, threads);
}

void SecularFactor::apply_phases(Direction direction, Panel x) const {
  for (Index i = 0; i < std::ssize(phases_); ++i) {
    const Slot slot = involved_row(basis_, i);
    if (x.live != nullptr && x.live[slot] == 0) continue;
    const double re = phases_[i].real();
    const double im = direction == Direction::kAdjoint ? -phases_[i].imag() : phases_[i].imag();
    double* row = x.row(slot);
    for (Index c = 0; c < x.width; c += 2) {
      const double before = row[c];
      row[c] = re * before - im * row[c + 1];
      row[c + 1] = re * row[c + 1] + im * before;
    }
  }
}

void SecularFactor::prefetch() const {
  const Buffer<double>& numbers = (partner_ != nullptr ? partner_->basis_ : basis_).numbers;
  prefetch_if_small(numbers.data(), bytes_of(numbers));
  prefetch_if_small(basis_.rows.data(), bytes_of(basis_.rows));
}

double SecularFactor::cost() const {
  return as_real(basis_.order) * product_cost(as_real(basis_.order + kRowCost)) +
         as_real(kRowCost * std::ssize(basis_.rotations));
}

Index SecularFactor::bytes() const {
  return Index{sizeof(*this)} + bytes_of(basis_.numbers) + bytes_of(basis_.rows) + bytes_of(basis_.rotations) +
         bytes_of(phases_);
}

}  // namespace sdc
