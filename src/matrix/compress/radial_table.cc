// See radial_table.h. Each octave of distances is halved until the Chebyshev series on every piece has converged to the
// rounding errors of the kernel itself. That ends at a kink too, and at a jump with pieces of a single double.
#include "matrix/compress/radial_table.h"

#include <numbers>
#include <utility>

#include "dense/promise.h"

namespace sdc {
namespace {

constexpr Index kFirstPiecesInOctave = 4;
constexpr Index kPiecesAtOnce = 4096;
constexpr double kNarrowShare = 1.0 / 8;

}  // namespace

struct RadialTable::Fitted {
  double low, high;
  // The last terms of the series, of this piece and of the one that it is half of.
  double parent_tail = HUGE_VAL;
  double tail = 0;
  double largest = 0;
  // What rounding does to the kernel's value, and to its argument.
  double noise = 0;
  std::array<double, kTerms> series{};

  // cos(pi m / (kTerms - 1)).
  static double cosine(Index m) {
    static const auto kTable = [] {
      std::array<double, 2 * (kTerms - 1)> table{};
      for (Index k = 0; k < std::ssize(table); ++k) table[k] = std::cos(std::numbers::pi * as_real(k) / (kTerms - 1));
      return table;
    }();
    return kTable[m % std::ssize(kTable)];
  }

  // The ends are among the nodes, so that a kink beside one shows.
  void add_nodes(std::vector<double>& nodes) const {
    for (Index j = 0; j < kTerms; ++j)
      nodes.push_back(std::clamp(low + (high - low) * (1 + cosine(j)) / 2, low, std::nextafter(high, 0.0)));
  }

  // From the values at those nodes. They are scaled so that no sum overflows.
  void interpolate(const double* values) {
    const auto [least, most] = std::minmax_element(values, values + kTerms);
    largest = std::max(-*least, *most);
    for (Index k = 0; k < kTerms; ++k) {
      for (Index j = 0; j < kTerms; ++j) {
        const double weight = (j % (kTerms - 1) == 0 ? 1.0 : 2.0) / (k % (kTerms - 1) == 0 ? 2 : 1) / (kTerms - 1);
        series[k] += (values[j] / 8 - values[0] / 8) * weight * cosine(j * k);
      }
    }
    series[0] += values[0] / 8;
    for (Index k = kTerms - 3; k < kTerms; ++k) tail = std::max(tail, 8 * std::abs(series[k]));
    // The limit keeps a jump from passing for a steep slope.
    const double by_argument = std::min(kEps * high / (high - low) * (*most / 2 - *least / 2), 0x1p-28 * largest);
    noise = 2 * (kEps * largest + by_argument);
  }

  // In powers of t, which is safe for a series that falls so fast. T_{k+1} = 2 t T_k - T_{k-1}.
  Piece as_piece(PowerOfTwo scale) const {
    Piece piece{low + (high - low) / 2, 2 / (high - low), {}};
    std::array<double, kTerms + 1> before{0, 1};
    std::array<double, kTerms + 1> chebyshev{1};
    for (Index k = 0; k < kTerms; ++k) {
      for (Index j = 0; j <= k; ++j) piece.powers[j] += 8 * scale(series[k]) * chebyshev[j];
      for (Index j = 0; j <= kTerms; ++j) before[j] = (j > 0 ? 2 * chebyshev[j - 1] : 0) - before[j];
      std::swap(before, chebyshev);
    }
    return piece;
  }
};

RadialTable::RadialTable(RadialFunction kernel, double least, double greatest, Index n, Context& context)
    : greatest_(greatest) {
  const double zero = 0;
  kernel({&zero, 1}, &at_zero_);
  std::vector<Fitted> fitted = fit_pieces(kernel, least, n, context);
  if (unresolved_) return;
  std::ranges::sort(fitted, {}, &Fitted::low);
  envelope_.resize(fitted.size() + 1);
  for (Index p = std::ssize(fitted) - 1; p >= 0; --p) envelope_[p] = std::max(envelope_[p + 1], fitted[p].largest);
  exponent_ = exponent_of(std::max(std::abs(at_zero_), envelope_[0]));
  const PowerOfTwo scale(-exponent_);
  at_zero_ = scale(at_zero_);
  for (double& value : envelope_) value = scale(value);
  for (const Fitted& piece : fitted) {
    decays_.push_back(std::log((envelope_[0] + 0x1p-300) / (envelope_[pieces_.size()] + 0x1p-300)));
    edges_.push_back(piece.low);
    pieces_.push_back(piece.as_piece(scale));
    errors_.push_back(scale(std::max(piece.tail, piece.noise)));
  }
  edges_.push_back(fitted.back().high);
  index_octaves();
}

std::vector<RadialTable::Fitted> RadialTable::fit_pieces(RadialFunction kernel, double least, Index n,
                                                         Context& context) {
  const Index most_pieces = 16384 + 4 * n;
  const double end = std::nextafter(greatest_, HUGE_VAL);
  std::vector<Fitted> pending;
  for (double low = least; low < end; low = pending.back().high) {
    const double width = std::ldexp(1.0, exponent_of(low)) / kFirstPiecesInOctave;
    pending.push_back({low, std::min(end, (std::floor(low / width) + 1) * width)});
  }
  // The size of the entries, without the few huge ones that a singular kernel may have.
  double size = std::abs(at_zero_);
  std::vector<Fitted> accepted;
  for (std::vector<Fitted> halves; !pending.empty(); pending = std::exchange(halves, {})) {
    if (std::ssize(accepted) + std::ssize(pending) > most_pieces) {
      unresolved_ = pending[pending.size() / 2].low;
      return {};
    }
    context.require_memory(3 * as_real(bytes_of(accepted) + bytes_of(pending)), "the table of the kernel");
    for (Index first = 0; first < std::ssize(pending); first += kPiecesAtOnce) {
      const auto batch = std::span(pending).subspan(first, std::min(kPiecesAtOnce, std::ssize(pending) - first));
      std::vector<double> nodes;
      for (const Fitted& piece : batch) piece.add_nodes(nodes);
      std::vector<double> values(nodes.size());
      kernel(nodes, values.data());
      for (Index k = 0; k < std::ssize(batch); ++k) {
        batch[k].interpolate(&values[k * kTerms]);
        if (batch[k].high * as_real(n) >= greatest_) size = std::max(size, batch[k].largest);
      }
      context.advance();
    }
    // Even n errors of this size in a row are lost in rounding.
    const double negligible = (kEps + context.tol() / 10) * size / (1000 * as_real(n)) + 0x1p-1060;
    for (const Fitted& piece : pending) {
      // Halving does not lessen noise, which may be relative to the value or, where terms cancel, to their size.
      const double allowed_noise = std::max(promised_error(n, context.tol()) / 16 * piece.largest, 4 * kEps * size);
      const bool is_noisy = piece.tail > piece.parent_tail / 8 && piece.tail <= allowed_noise;
      const double middle = piece.low + (piece.high - piece.low) / 2;
      if (piece.tail <= std::max(piece.noise, negligible) || is_noisy) {
        accepted.push_back(piece);
      } else {
        halves.insert(halves.end(), {{piece.low, middle, piece.tail}, {middle, piece.high, piece.tail}});
      }
    }
  }
  return accepted;
}

void RadialTable::index_octaves() {
  first_octave_ = std::bit_cast<std::uint64_t>(edges_[0]) >> 52U;
  narrow_before_.push_back(0);
  for (Index first = 0, end = 0; first < std::ssize(pieces_); first = end) {
    const double base = std::ldexp(1.0, exponent_of(edges_[first]));
    end = std::lower_bound(edges_.begin() + first, edges_.end() - 1, 2 * base) - edges_.begin();
    const auto depth = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(2 * (end - first))));
    octaves_.push_back({std::ssize(cells_), 52 - depth});
    for (Index cell = 0, p = first; cell < Index{1} << depth; ++cell) {
      while (p + 1 < end && edges_[p + 1] <= base + std::ldexp(base * as_real(cell), -depth)) ++p;
      cells_.push_back(static_cast<Slot>(p));
    }
    // The usual width is that at half of the length, as far as the kernel has not died away.
    std::vector<double> widths;
    for (Index p = first; p < end && (p == first || envelope_[p] > kEps * envelope_[first]); ++p)
      widths.push_back(edges_[p + 1] - edges_[p]);
    std::ranges::sort(widths, std::greater());
    double left = (edges_[first + std::ssize(widths)] - edges_[first]) / 2;
    const double usual = *std::ranges::find_if(widths, [&](double width) { return (left -= width) <= 0; });
    for (Index p = first; p < end; ++p) {
      const bool is_cut_short = p == 0 || p + 1 == std::ssize(pieces_);
      narrow_before_.push_back(narrow_before_.back() +
                               (!is_cut_short && edges_[p + 1] - edges_[p] < kNarrowShare * usual ? 1 : 0));
    }
  }
}

void RadialTable::rescale(int exponent) {
  const PowerOfTwo scale(clamp_exponent(exponent_ - exponent));
  exponent_ = exponent;
  at_zero_ = scale(at_zero_);
  for (std::vector<double>* values : {&errors_, &envelope_}) std::ranges::transform(*values, values->begin(), scale);
  for (Piece& piece : pieces_) std::ranges::transform(piece.powers, piece.powers.begin(), scale);
}

double RadialTable::reach(double negligible) const {
  return edges_[std::ranges::partition_point(envelope_, [&](double value) { return value > negligible; }) -
                envelope_.begin()];
}

bool RadialTable::is_even(double from, double to) const {
  const auto piece = [&](double r) { return piece_at(std::clamp(r, edges_.front(), greatest_)); };
  return narrow_before_[piece(from)] == narrow_before_[piece(to) + 1];
}

}  // namespace sdc
