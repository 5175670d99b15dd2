// See front.h.
#include "shifted/front.h"

#include "runtime/context.h"

namespace sdc {

template <class T>
void FrontFactors<T>::clear() {
  records_.clear();
  rows_.clear();
  rotations_.clear();
  numbers_.clear();
}

template <class T>
void FrontFactors<T>::gather(const Record& record, const T* x) {
  if (std::ssize(gathered_) < record.size) gathered_.resize(record.size);
  for (Index i = 0; i < record.size; ++i) gathered_[i] = x[rows_[record.first_row + i]];
}

template <class T>
void FrontFactors<T>::scatter(const Record& record, T* x) const {
  for (Index i = 0; i < record.size; ++i) x[rows_[record.first_row + i]] = gathered_[i];
}

template <class T>
void FrontFactors<T>::forward(Index front, T* x) {
  const Record& record = records_[front];
  gather(record, x);
  T* y = gathered_.data();
  for (Index k = record.first_rotation; k < record.end_rotation; ++k) {
    rotations_[k].apply(y[rotations_[k].a], y[rotations_[k].b]);
  }
  const T* column = numbers_.data() + (front == 0 ? 0 : records_[front - 1].end_number);
  for (Index j = 0; j < record.eliminated; column += record.size - j, ++j) {
    const T known = y[j];
    for (Index i = 1; i < record.size - j; ++i) y[j + i] -= times(column[i], known);
    y[j] = known * std::real(column[0]);
  }
  scatter(record, x);
}

template <class T>
void FrontFactors<T>::backward(Index front, T* x) {
  const Record& record = records_[front];
  gather(record, x);
  T* y = gathered_.data();
  const T* column = numbers_.data() + record.end_number;
  for (Index j = record.eliminated - 1; j >= 0; --j) {
    column -= record.size - j;
    T sum{};
    for (Index i = record.size - j - 1; i > 0; --i) sum += times(conjugate(column[i]), y[j + i]);
    y[j] -= sum;
  }
  for (Index k = record.end_rotation - 1; k >= record.first_rotation; --k) {
    rotations_[k].inverse().apply(y[rotations_[k].a], y[rotations_[k].b]);
  }
  scatter(record, x);
}

template <class T>
void Front<T>::reset(Index size) {
  size_ = size;
  stride_ = round_up(size, kColumnPadding) + kColumnPadding;
  entries_.assign((size + 1) * stride_, T{});
}

template <class T>
bool Front<T>::is_pivot(Index a, Index next, PivotRule rule) {
  double largest = 0;
  for (Index j = next; j < a; ++j) largest = std::max(largest, largest_part((*this)(a, j)));
  for (Index i = a + 1; i < size_; ++i) largest = std::max(largest, largest_part((*this)(i, a)));
  return rule.accepts(1 / rule.usable(std::real((*this)(a, a))), largest);
}

// Pairs a with the candidate b that it is most strongly coupled to, and puts the larger eigenvalue of their 2-by-2
// block at a. That eigenvalue is at least their coupling, and the rotated column at most sqrt(2) times the largest
// entry of the two. So the rule accepts it if their coupling is that entry.
template <class T>
std::optional<PlaneRotation<T>> Front<T>::rotation_to_pivot(Index a, Index next, Index candidates, PivotRule rule) {
  Index b = a;
  double strongest = 0;
  for (Index i = next; i < candidates; ++i) {
    if (i == a || largest_part(entry(i, a)) <= strongest) continue;
    strongest = largest_part(entry(i, a));
    b = i;
  }
  if (b == a) return std::nullopt;
  const T coupling = entry(b, a);
  const double modulus = std::abs(coupling);
  const double mean = std::real(entry(a, a) + entry(b, b)) / 2;
  const double half_gap = std::real(entry(a, a) - entry(b, b)) / 2;
  const double radius = std::copysign(std::hypot(half_gap, modulus), mean);
  // Of the two formulas for the eigenvector, the one that does not cancel.
  const bool leans_to_a = (half_gap < 0) == (radius < 0);
  const double first = leans_to_a ? radius + half_gap : modulus;
  const double second = leans_to_a ? modulus : radius - half_gap;
  const double length = std::hypot(first, second);
  const PlaneRotation<T> g{static_cast<Slot>(a), static_cast<Slot>(b), first / length,
                           coupling / modulus * (second / length)};
  double largest = 0;
  for (Index i = next; i < size_; ++i) {
    if (i != a && i != b) largest = std::max(largest, largest_part(g.c * entry(i, a) + times(g.s, entry(i, b))));
  }
  if (!rule.accepts(1 / rule.usable(mean + radius), largest)) return std::nullopt;
  return g;
}

// F <- G F G^H. The eliminated columns hold L, whose rows turn with the rest.
template <class T>
void Front<T>::rotate(const PlaneRotation<T>& g) {
  const auto set = [&](Index i, Index j, T value) {
    i >= j ? (*this)(i, j) = value : (*this)(j, i) = conjugate(value);
  };
  for (Index j = 0; j < size_; ++j) {
    if (j == g.a || j == g.b) continue;
    T in_a = entry(g.a, j);
    T in_b = entry(g.b, j);
    g.apply(in_a, in_b);
    set(g.a, j, in_a);
    set(g.b, j, in_b);
  }
  // G (G block)^H, since the result is Hermitian.
  T aa = std::real(entry(g.a, g.a));
  T ba = entry(g.b, g.a);
  T ab = conjugate(ba);
  T bb = std::real(entry(g.b, g.b));
  g.apply(aa, ba);
  g.apply(ab, bb);
  std::tie(aa, ba, ab, bb) = std::tuple(conjugate(aa), conjugate(ab), conjugate(ba), conjugate(bb));
  g.apply(aa, ba);
  g.apply(ab, bb);
  set(g.a, g.a, aa);
  set(g.b, g.a, ba);
  set(g.b, g.b, bb);
}

template <class T>
bool Front<T>::bring_pivot_to(Index next, Index candidates, PivotRule rule, FrontFactors<T>& factors) {
  const auto turn = [&](const PlaneRotation<T>& g) {
    rotate(g);
    factors.rotations_.push_back(g);
  };
  Index a = next;
  while (a < candidates && !is_pivot(a, next, rule)) ++a;
  if (a == candidates) {
    std::optional<PlaneRotation<T>> g;
    for (a = next; a < candidates && !(g = rotation_to_pivot(a, next, candidates, rule));) ++a;
    if (!g) return false;
    turn(*g);
  }
  // A quarter turn exchanges two unknowns.
  if (a != next) turn({static_cast<Slot>(next), static_cast<Slot>(a), 0, 1});
  return true;
}

template <class T>
Index Front<T>::eliminate(Index candidates, std::span<const Slot> rows, PivotRule rule, FrontFactors<T>& factors,
                          Index& negatives) {
  const Index first_rotation = std::ssize(factors.rotations_);
  Index done = 0;
  for (; done < candidates && bring_pivot_to(done, candidates, rule, factors); ++done) {
    T* column = &(*this)(done, done);
    const Index below = size_ - done - 1;
    const double inverse = 1 / rule.usable(std::real(column[0]));
    subtract_column(column, below, stride_, inverse, &entries_[size_ * stride_]);
    column[0] = inverse;
    for (Index i = 1; i <= below; ++i) column[i] *= inverse;
    negatives += inverse < 0 ? 1 : 0;
    if (is_checkpoint_due(done, size_ * size_)) checkpoint();
  }
  for (Index j = 0; j < done; ++j) {
    factors.numbers_.insert(factors.numbers_.end(), &(*this)(j, j), &(*this)(j, j) + (size_ - j));
  }
  factors.records_.push_back({size_, done, std::ssize(factors.rows_), first_rotation, std::ssize(factors.rotations_),
                              std::ssize(factors.numbers_)});
  factors.rows_.insert(factors.rows_.end(), rows.begin(), rows.end());
  return done;
}

template class FrontFactors<double>;
template class FrontFactors<Complex>;
template class Front<double>;
template class Front<Complex>;

}  // namespace sdc
