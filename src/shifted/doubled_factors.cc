// See doubled_factors.h.
#include "shifted/doubled_factors.h"

#include <bit>

#include "shifted/doubled_update.h"

namespace sdc {
namespace {

// A pivot that is zero to doubled precision is moved to this, so that solves stay finite.
constexpr double kLeastPivot = 0x1p-106;
// That of a row of zeros at the shift 0. Without the weights no pivot is then below 2^-900, as inverse iteration needs.
constexpr double kLeastScale = 0x1p-794;

// As PivotRule in elimination.h, for entries of about 1: the update is not much larger than they, or than the column.
bool is_stable(double pivot, double largest) {
  constexpr double kGrowth = 16;
  constexpr double kMultiplier = 4;
  return largest * largest <= kGrowth * std::max(pivot, kLeastPivot) || largest <= kMultiplier * pivot;
}

// The power of two w with 1 <= w^2 scale < 4. ilogb and ldexp would take as long as eliminating a narrow band's row.
double weight_for(double scale) {
  constexpr std::uint64_t kBias = 1023;
  const std::uint64_t half_exponent = ((std::bit_cast<std::uint64_t>(scale) >> 52U) + kBias) / 2;
  return std::bit_cast<double>((2 * kBias - half_exponent) << 52U);
}

template <class Number>
Number from_real(Doubled x) {
  if constexpr (std::is_same_v<Number, Doubled>) {
    return x;
  } else {
    return {x, {}};
  }
}

}  // namespace

template <class T>
Index DoubledFactors<T>::factor(Doubled shift, double raise) {
  const Index n = pair_.order();
  weights_.resize(n);
  for (Index i = 0; i < n; ++i) weights_[i] = weight_for(scales_[i] + std::abs(shift.hi) + kLeastScale);
  places_.assign(n, -1);
  front_.clear();
  rows_.clear();
  waiting_.clear();
  steps_.clear();
  term_rows_.clear();
  terms_.clear();
  steps_.reserve(n);
  negatives_ = 0;
  const auto eliminate_stable = [&] {
    while (!waiting_.empty() && (eliminate_single() || eliminate_paired())) {
    }
  };
  for (Index j = 0; j < n; ++j) {
    take_in(j, shift, raise);
    eliminate_stable();
    if (const Index open = size() - std::ssize(waiting_); std::ssize(waiting_) > 2 * open + 2) {
      decouple_waiting();
      eliminate_stable();
    }
    if (is_checkpoint_due(j, 16 * (std::ssize(front_) + 1))) checkpoint();
  }
  return negatives_;
}

template <class T>
void DoubledFactors<T>::solve(T* x) {
  const Index n = pair_.order();
  Buffer<Number>& y = solution_;
  y.resize(n);
  for (Index i = 0; i < n; ++i) y[i] = doubled(x[pair_.rows[i]] * weights_[i]);
  Index k = 0;
  for (const Step& step : steps_) {
    const Number known = y[step.pivot];
    for (const Index end = k + step.terms; k < end; ++k) {
      y[term_rows_[k]] = y[term_rows_[k]] - conjugate(terms_[k]) * known;
    }
    y[step.pivot] = known * step.inverse;
  }
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    Number sum = y[step->pivot];
    for (const Index begin = k - step->terms; k > begin; --k) sum = sum - terms_[k - 1] * y[term_rows_[k - 1]];
    y[step->pivot] = sum;
  }
  for (Index i = 0; i < n; ++i) x[pair_.rows[i]] = rounded(y[i]) * weights_[i];
}

template <class T>
Index DoubledFactors<T>::place_of(Slot row) {
  if (places_[row] < 0) {
    places_[row] = static_cast<Slot>(size());
    rows_.push_back(row);
    for (Index k = 0; k < size(); ++k) front_.emplace_back();
  }
  return places_[row];
}

template <class T>
void DoubledFactors<T>::take_in(Index column, Doubled shift, double raise) {
  const double weight = weights_[column];
  const Index own = place_of(static_cast<Slot>(column));
  const auto add_column = [&](const LowerColumns<Number>& m, const auto& weighted) {
    for (Index k = m.starts[column]; k < m.starts[column + 1]; ++k) {
      const Index place = place_of(m.rows[k]);
      set(place, own, entry(place, own) + weighted(scaled(m.values[k], weights_[m.rows[k]])));
    }
  };
  add_column(pair_.a, [&](const Number& value) { return scaled(value, weight); });
  const Doubled minus_shift = scaled(-shift, weight);
  Doubled diagonal = doubled(raise);
  if (pair_.l != nullptr) {
    add_column(pair_.b, [&](const Number& value) { return value * minus_shift; });
  } else {
    diagonal = diagonal + scaled(minus_shift, weight);
  }
  at(own, own) = from_real<Number>(real_part(at(own, own)) + diagonal);
  waiting_.push_back(static_cast<Slot>(column));
}

template <class T>
double DoubledFactors<T>::largest_coupling(Index place) {
  double largest = 0;
  for (Index i = 0; i < size(); ++i) largest = std::max(largest, i != place ? size_of(i, place) : 0);
  return largest;
}

template <class T>
bool DoubledFactors<T>::eliminate_single() {
  const auto stable = std::ranges::find_if(waiting_, [&](Slot row) {
    return is_stable(size_of(places_[row], places_[row]), largest_coupling(places_[row]));
  });
  if (stable == waiting_.end()) return false;
  eliminate(places_[*stable]);
  return true;
}

// With the right sign, adding row b to row a gives a pivot of at least twice their coupling. That is stable if no entry
// in either row is larger, so nothing waits once no row is open.
template <class T>
bool DoubledFactors<T>::eliminate_paired() {
  for (Index k = 0; k < std::ssize(waiting_) && waiting_.size() > 1; ++k) {
    const Index a = places_[waiting_[k]];
    const auto coupling_to = [&](Slot row) { return places_[row] != a ? size_of(places_[row], a) : -1; };
    const Index b = places_[*std::ranges::max_element(waiting_, {}, coupling_to)];
    if (!is_stable(2 * size_of(a, b), largest_coupling(a) + largest_coupling(b) + size_of(b, b))) continue;
    const T coupling = rounded(entry(b, a));
    const double sign = std::copysign(1.0, real_part(at(a, a)).hi + real_part(at(b, b)).hi);
    T multiplier = sign * std::copysign(1.0, std::real(coupling));
    if constexpr (kIsComplex<T>) {
      if (std::abs(coupling.imag()) > std::abs(coupling.real())) {
        multiplier = {0, -sign * std::copysign(1.0, coupling.imag())};
      }
    }
    add_row(a, b, doubled(multiplier));
    eliminate(a);
    return true;
  }
  return false;
}

// Any number of rows may wait for one open row, as the leaves of a star do for its hub. For each open row, the waiting
// one that is most strongly coupled to it takes over the couplings of the rest, which then wait no longer.
template <class T>
void DoubledFactors<T>::decouple_waiting() {
  std::vector<Slot> rest = waiting_;
  for (Index open = 0; open < size(); ++open) {
    if (std::ranges::count(waiting_, rows_[open]) > 0) continue;
    const auto strongest = std::ranges::max_element(rest, {}, [&](Slot row) { return size_of(places_[row], open); });
    const Index kept = places_[*strongest];
    if (size_of(kept, open) <= kLeastPivot) continue;
    rest.erase(strongest);
    const Number divisor = entry(kept, open);
    const Number inverse = conjugate(divisor) * reciprocal(real_part(divisor * conjugate(divisor)));
    for (const Slot row : rest) add_row(places_[row], kept, -(entry(places_[row], open) * inverse));
  }
}

// And the same to the columns, with the conjugate multiplier.
template <class T>
void DoubledFactors<T>::add_row(Index to, Index from, const Number& multiplier) {
  const Doubled half = real_part(at(to, to)) + real_part(multiplier * entry(from, to));
  for (Index j = 0; j < size(); ++j) {
    if (j != to) set(to, j, entry(to, j) + multiplier * entry(from, j));
  }
  at(to, to) = from_real<Number>(half + real_part(entry(to, from) * conjugate(multiplier)));
  term_rows_.push_back(rows_[to]);
  terms_.push_back(-conjugate(multiplier));
  steps_.push_back({rows_[from], 1, doubled(1.0)});
}

template <class T>
void DoubledFactors<T>::move_last(Index place) {
  const Index last = size() - 1;
  if (place == last) return;
  for (Index j = 0; j < last; ++j) {
    if (j == place) continue;
    const Number moved = entry(place, j);
    set(place, j, at(last, j));
    at(last, j) = moved;
  }
  std::swap(at(place, place), at(last, last));
  at(last, place) = conjugate(at(last, place));
  std::swap(rows_[place], rows_[last]);
  places_[rows_[place]] = static_cast<Slot>(place);
}

template <class T>
void DoubledFactors<T>::eliminate(Index place) {
  std::erase(waiting_, rows_[place]);
  move_last(place);
  const Index last = size() - 1;
  Doubled pivot = real_part(at(last, last));
  if (std::abs(pivot.hi) < kLeastPivot) pivot = doubled(pivot.hi < 0 ? -kLeastPivot : kLeastPivot);
  negatives_ += pivot.hi < 0 ? 1 : 0;
  const Doubled inverse = reciprocal(pivot);
  const Number* column = &at(last, 0);
  const std::size_t first_term = terms_.size();
  multipliers_.resize(last);
  for (Index j = 0; j < last; ++j) {
    multipliers_[j] = column[j] * inverse;
    if (rounded(column[j]) == T{}) continue;
    term_rows_.push_back(rows_[j]);
    terms_.push_back(multipliers_[j]);
  }
  subtract_outer_product(column, multipliers_.data(), last, front_.data());
  steps_.push_back({rows_[last], static_cast<Slot>(terms_.size() - first_term), inverse});
  rows_.pop_back();
  front_.resize(front_.size() - (last + 1));
}

template class DoubledFactors<double>;
template class DoubledFactors<Complex>;

}  // namespace sdc
