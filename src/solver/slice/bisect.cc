// See bisect.h. Brackets are cut evenly in the doubles' own order and not on the real line, so 64 halvings find an
// eigenvalue of any size to its last bit. While there are fewer brackets than SIMD lanes, each is cut in many places.
#include "solver/slice/bisect.h"

#include <bit>

#include <utility>
#include "runtime/threads.h"
#include "shifted/sturm.h"

namespace sdc::slice {
namespace {

// Consecutive doubles have consecutive places. Differences of places are right modulo 2^64.
std::uint64_t place_of(double x) {
  const auto magnitude = std::bit_cast<std::uint64_t>(std::abs(x));
  return x < 0 ? 0 - magnitude : magnitude;
}

double at_place(std::uint64_t place) {
  return static_cast<std::int64_t>(place) < 0 ? -std::bit_cast<double>(0 - place) : std::bit_cast<double>(place);
}

std::uint64_t doubles_in(const Bracket& bracket) { return place_of(bracket.hi) - place_of(bracket.lo); }

Index cuts_in(const Bracket& bracket, Index most) {
  return static_cast<Index>(std::min<std::uint64_t>(most, doubles_in(bracket) - 1));
}

// The share of its 64 halvings that each wanted eigenvalue still needs, summed.
double work_left(const std::vector<Bracket>& open, IndexRange wanted) {
  double bits = 0;
  for (const Bracket& bracket : open) {
    bits += static_cast<double>(bracket.held.within(wanted).size() * std::bit_width(doubles_in(bracket)));
  }
  return bits / 64;
}

}  // namespace

Index bisect_tridiagonal(View<const double> band, const Bracket& start, IndexRange wanted, double* values,
                         Context& context) {
  const Index batch = sturm_batch();
  const Index lanes = batch * (band.cols < kThreadedBisectionOrder ? 1 : context.threads());
  std::vector<Bracket> open;
  const auto keep = [&](const Bracket& bracket) {
    const IndexRange own = bracket.held.within(wanted);
    if (own.size() == 0) return;
    if (doubles_in(bracket) > 1) return open.push_back(bracket);
    std::fill_n(values + (own.first - wanted.first), own.size(), bracket.lo);
  };
  keep(start);
  Index counted = 0;
  for (auto left = static_cast<double>(wanted.size()); !open.empty();) {
    const std::vector<Bracket> brackets = std::exchange(open, {});
    const Index most_cuts = round_up(std::ssize(brackets), lanes) / std::ssize(brackets);
    std::vector<double> shifts;
    for (const Bracket& bracket : brackets) {
      const Index cuts = cuts_in(bracket, most_cuts);
      const std::uint64_t step = doubles_in(bracket) / (cuts + 1);
      for (Index k = 1; k <= cuts; ++k) shifts.push_back(at_place(place_of(bracket.lo) + step * k));
    }
    std::vector<Index> counts(shifts.size());
    parallel_ranges(context.threads(), std::ssize(shifts), batch * ceil_div(kThreadedBisectionOrder, band.cols),
                    [&](Index begin, Index end, int) {
                      sturm_counts(band, std::span(shifts).subspan(begin, end - begin), &counts[begin]);
                      context.advance();
                    });
    counted += std::ssize(shifts);
    Index next = 0;
    for (Bracket rest : brackets) {
      for (const Index end = next + cuts_in(rest, most_cuts); next < end; ++next) {
        keep(rest.below(shifts[next], counts[next]));
        rest = rest.above(shifts[next], counts[next]);
      }
      keep(rest);
    }
    const double before = std::exchange(left, work_left(open, wanted));
    context.advance(before - left);
  }
  return counted;
}

std::vector<bool> are_determined(View<const double> band, Index first, std::span<const double> values,
                                 double allowed_error) {
  const auto counts_beside = [&](double side) {
    std::vector<double> shifts(values.size());
    std::ranges::transform(values, shifts.begin(), [&](double value) {
      const double shift = value + side * allowed_error * std::abs(value);
      return side > 0 ? std::nextafter(shift, HUGE_VAL) : shift;
    });
    std::vector<Index> counts(values.size());
    sturm_counts(band, shifts, counts.data(), side * kSturmNoise);
    return counts;
  };
  const std::vector<Index> below = counts_beside(-1);
  const std::vector<Index> above = counts_beside(1);
  std::vector<bool> determined(values.size());
  for (Index k = 0; k < std::ssize(values); ++k) determined[k] = below[k] <= first + k && first + k < above[k];
  return determined;
}

}  // namespace sdc::slice
