// See sample.h. The line is halved until, on each piece, a polynomial of low degree is close to f at all points and no
// pole is near. Each piece gives the points nearest to its Chebyshev points.
#include "rational/sample.h"

#include <array>
#include <numbers>

namespace sdc {
namespace {

// Every other one is a node of the polynomial.
constexpr Index kPointsInPiece = 17;
// Where half of the points give half of the digits, all of them determine f.
constexpr double kPolynomialError = 1e-8;

std::vector<Index> chebyshev_like(Reals x) {
  const double width = x.back() - x.front();
  std::vector<Index> found;
  for (Index k = 0; k < kPointsInPiece; ++k) {
    const double place = (1 - std::cos(std::numbers::pi * as_real(k) / (kPointsInPiece - 1))) / 2;
    const Index i = nearest_point(x, x.front() + width * place);
    if (found.empty() || x[i] - x[found.back()] > width / 256) found.push_back(i);
  }
  return found;
}

// By Newton's form, a few points at a time so that a failure is found early.
bool is_polynomial(Reals x, Reals f, const std::vector<Index>& points) {
  const Index count = ceil_div(std::ssize(points), 2);
  const double scale = 1 / (x.back() - x.front());
  std::array<double, kPointsInPiece> nodes{};
  std::array<double, kPointsInPiece> differences{};
  for (Index k = 0; k < count; ++k) {
    nodes[k] = x[points[2 * k]];
    differences[k] = f[points[2 * k]];
    for (Index j = 0; j < k; ++j) differences[k] = (differences[k] - differences[j]) / ((nodes[k] - nodes[j]) * scale);
  }
  const auto fits = [&](Index begin, Index size) {
    std::array<double, 64> values;  // NOLINT(*-member-init): set in the next line
    std::fill_n(values.begin(), size, differences[count - 1]);
    for (Index k = count - 2; k >= 0; --k) {
      for (Index i = 0; i < size; ++i) values[i] = values[i] * ((x[begin + i] - nodes[k]) * scale) + differences[k];
    }
    bool all = true;
    for (Index i = 0; i < size; ++i) all &= std::abs(values[i] - f[begin + i]) <= kPolynomialError;
    return all;
  };
  if (!std::ranges::all_of(points, [&](Index i) { return fits(i, 1); })) return false;
  for (Index begin = 0; begin < std::ssize(x); begin += 64) {
    if (!fits(begin, std::min<Index>(64, std::ssize(x) - begin))) return false;
  }
  return true;
}

bool is_clear_of(Reals x, std::span<const Complex> poles) {
  return std::ranges::all_of(poles, [&](Complex pole) {
    return 4 * abs2(pole - std::clamp(pole.real(), x.front(), x.back())) > abs2(x.back() - x.front());
  });
}

}  // namespace

Index nearest_point(Reals x, double target) {
  const Index above = std::min(std::ranges::lower_bound(x, target) - x.begin(), std::ssize(x) - 1);
  return above > 0 && target - x[above - 1] <= x[above] - target ? above - 1 : above;
}

std::vector<Index> sample_points(Reals x, Reals f, std::span<const Complex> poles, Index most) {
  // Points closer than this are one, beside the largest.
  const double resolution = 0x1p-60 * std::max(-x.front(), x.back());
  std::vector<Index> sample;
  for (std::vector<Reals> pending{x}; !pending.empty();) {
    const Reals piece = pending.back();
    pending.pop_back();
    const Index first = piece.data() - x.data();
    const std::vector<Index> points = chebyshev_like(piece);
    const double width = piece.back() - piece.front();
    if (width <= resolution || points.size() == piece.size() ||
        (is_clear_of(piece, poles) && is_polynomial(piece, f.subspan(first, piece.size()), points))) {
      for (const Index i : points) {
        if (sample.empty() || x[first + i] - x[sample.back()] > resolution) sample.push_back(first + i);
      }
      if (std::ssize(sample) > most) return {};
      continue;
    }
    const Index middle = std::clamp<Index>(std::ranges::upper_bound(piece, piece.front() + width / 2) - piece.begin(),
                                           1, std::ssize(piece) - 1);
    pending.insert(pending.end(), {piece.subspan(middle), piece.first(middle)});
  }
  return sample;
}

}  // namespace sdc
