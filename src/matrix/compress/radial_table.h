// The caller's kernel as a piecewise polynomial. A callback must run on the calling thread and may be slow, whereas
// compression wants hundreds of values a row on all threads. The pieces also show where the kernel is not smooth.
#pragma once

#include <array>
#include <bit>
#include <optional>
#include <span>

#include "runtime/context.h"

namespace sdc {

// Sets values[k] to the kernel at distances[k], or throws.
using RadialFunction = FunctionRef<std::span<const double>, double*>;

class RadialTable {
 public:
  // For the distances 0 and `least` .. `greatest` among n points, where 0 < least <= greatest.
  RadialTable(RadialFunction kernel, double least, double greatest, Index n, Context& context);

  // A distance near which it gave up, for the number of pieces. If there is one, the table is of no other use.
  std::optional<double> unresolved_distance() const { return unresolved_; }
  // Its values are the kernel's over 2^exponent. At first that makes the largest of size 1.
  int exponent() const { return exponent_; }
  void rescale(int exponent);

  double operator()(double r) const {
    if (r == 0) return at_zero_;
    r = std::clamp(r, edges_.front(), greatest_);
    const Piece& piece = pieces_[piece_at(r)];
    // Horner's rule, in four independent chains.
    const double t = (r - piece.middle) * piece.inverse_half;
    const double square = t * t;
    const double fourth = square * square;
    std::array<double, 4> sums{};
    for (Index k = kTerms - 4; k >= 0; k -= 4) {
      for (Index j = 0; j < 4; ++j) sums[j] = sums[j] * fourth + piece.powers[k + j];
    }
    return (sums[0] + square * sums[2]) + t * (sums[1] + square * sums[3]);
  }
  // About the most by which that differs from the kernel.
  double error_at(double r) const { return r > 0 ? errors_[piece_at(std::clamp(r, edges_.front(), greatest_))] : 0; }

  // The logarithm of the kernel's largest value anywhere, over its largest from this distance on.
  double decay_exponent(double r) const { return decays_[piece_at(std::clamp(r, edges_.front(), greatest_))]; }
  // Beyond this distance the kernel is at most `negligible`.
  double reach(double negligible) const;
  // Whether the kernel is alike throughout: no kink, jump or narrow bump there can hide from a few samples.
  bool is_even(double from, double to) const;

 private:
  static constexpr Index kTerms = 16;

  struct Piece {
    double middle, inverse_half;
    std::array<double, kTerms> powers;
  };
  struct Fitted;
  // Cuts an octave into equal cells, by the leading bits of the mantissa.
  struct Octave {
    Index first_cell;
    int shift;
  };

  Index piece_at(double r) const {
    constexpr std::uint64_t kMantissa = (std::uint64_t{1} << 52U) - 1;
    const auto bits = std::bit_cast<std::uint64_t>(r);
    const Octave octave = octaves_[(bits >> 52U) - first_octave_];
    Index piece = cells_[octave.first_cell + static_cast<Index>((bits & kMantissa) >> octave.shift)];
    while (r >= edges_[piece + 1]) ++piece;
    return piece;
  }
  std::vector<Fitted> fit_pieces(RadialFunction kernel, double least, Index n, Context& context);
  void index_octaves();

  double greatest_;
  int exponent_ = 0;
  double at_zero_ = 0;
  std::optional<double> unresolved_;
  // Piece p is for edges_[p] <= r < edges_[p + 1].
  std::vector<double> edges_;
  std::vector<Piece> pieces_;
  std::vector<double> errors_, envelope_, decays_;
  // How many of the pieces before each are far narrower than is usual in their octave.
  std::vector<Index> narrow_before_;
  std::uint64_t first_octave_ = 0;
  std::vector<Octave> octaves_;
  std::vector<Slot> cells_;
};

}  // namespace sdc
