#include "eigmat/secular_factor.h"

#include "eigmat/rotate.h"
#include "persist/archive.h"

namespace sdc {
namespace {

// Multiply-adds of the FMM for each pole, once the poles are many.
constexpr Index kFmmCost = 330;

bool are_distinct_rows(std::vector<Slot>& rows, Index size) {
  std::sort(rows.begin(), rows.end());
  return rows.front() >= 0 && rows.back() < size && std::adjacent_find(rows.begin(), rows.end()) == rows.end();
}

// What the FMM relies on to stay within its arrays, and in linear time.
void check(const Eigenbasis& basis, Index size) {
  const fmm::Interlacing points = basis.matrix().points;
  for (Index k = 0; k + 1 < points.count; ++k) {
    const double gap = points.poles[k + 1] - points.poles[k];
    Reader::expect(gap > 0x1p-200 && points.offsets[k] != 0 && std::abs(points.offsets[k]) < gap, "interlacing");
  }
  Reader::expect(points.poles[0] > -0x1p140 && points.poles[points.count - 1] < 0x1p140, "range of poles");
  Reader::expect(points.offsets[points.count - 1] > 0, "last root");
  if (basis.order > points.count) {
    Reader::expect(points.offsets[points.count] < 0 && points.poles[points.count] == kTipPole, "arrowhead tip");
  }
  std::vector<Slot> pole_rows(basis.rows.begin(), basis.rows.begin() + basis.order);
  std::vector<Slot> root_rows(basis.rows.begin() + basis.order, basis.rows.end());
  Reader::expect(are_distinct_rows(pole_rows, size) && are_distinct_rows(root_rows, size) && pole_rows == root_rows,
                 "rows of a secular factor");
  for (const Rotation& r : basis.rotations) {
    Reader::expect(std::min(r.deflated, r.kept) >= 0 && std::max(r.deflated, r.kept) < size && r.deflated != r.kept &&
                       std::abs(r.c * r.c + r.s * r.s - 1) < 1e-8,
                   "rotation");
  }
}

}  // namespace

void SecularFactor::apply(Direction direction, Panel x, Scratch& scratch, int threads) const {
  apply(direction, x, fmm::BoxTree(basis_.numbers.data(), basis_.pole_count), scratch, threads);
}

void SecularFactor::apply(Direction direction, Panel x, const fmm::BoxTree& tree, Scratch& scratch, int threads) const {
  const bool adjoint = direction == Direction::kAdjoint;
  if (adjoint) {
    turn(direction, x);
    rotate_rows(basis_.rotations, direction, x);
  }
  fmm::cauchy_product(basis_.matrix(), tree, adjoint, {x.data, x.width, x.stride, x.live}, scratch, threads);
  if (!adjoint) {
    rotate_rows(basis_.rotations, direction, x);
    turn(direction, x);
  }
}

void SecularFactor::turn(Direction direction, Panel x) const {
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

double SecularFactor::cost() const {
  return static_cast<double>(basis_.order * std::min(basis_.order + 16, kFmmCost) + 16 * std::ssize(basis_.rotations));
}

Index SecularFactor::bytes() const {
  return Index{sizeof(*this)} + bytes_of(basis_.numbers) + bytes_of(basis_.rows) + bytes_of(basis_.rotations) +
         bytes_of(phases_);
}

void SecularFactor::write(Writer& out) const {
  static_assert(sizeof(Rotation) == 24, "rotations are saved as they lie in memory");
  out.integer(basis_.pole_count);
  out.integer(basis_.order);
  out.array(basis_.numbers);
  out.array(basis_.rows);
  out.array(basis_.rotations);
  out.array(phases_);
}

FactorPtr read_secular_factor(Reader& in, Index size) {
  Eigenbasis basis;
  basis.pole_count = in.integer(1, size, "number of poles");
  basis.order = in.integer(basis.pole_count, std::min(size, basis.pole_count + 1), "order of a secular factor");
  basis.numbers = in.array<Buffer<double>>("poles and roots");
  basis.rows = in.array<Buffer<Slot>>("rows of a secular factor");
  basis.rotations = in.array<Buffer<Rotation>>("rotations");
  auto phases = in.array<Buffer<Complex>>("phases");
  Reader::expect(std::ssize(basis.numbers) == 4 * basis.order && std::ssize(basis.rows) == 2 * basis.order &&
                     (phases.empty() || std::ssize(phases) == involved_rows(basis)),
                 "length in a secular factor");
  check(basis, size);
  return std::make_shared<const SecularFactor>(std::move(basis), std::move(phases));
}

}  // namespace sdc
