#include "dense/small_tridiagonal.h"

#include "dense/ql_shift.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/small_tridiagonal.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sdc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {

HWY_INLINE void rotate_columns(View<double> q, Index i, double cosine, double sine) {
  const hn::CappedTag<double, kSmallLanes> tag;
  // A Newton step to length 1, whose error is what Q's orthogonality loses. The next rotation does not wait for it.
  const double larger = std::max(std::abs(cosine), std::abs(sine));
  const double smaller = std::min(std::abs(cosine), std::abs(sine));
  const double excess = ((larger - 1) * (larger + 1) + smaller * smaller) / 2;
  const auto c = hn::Set(tag, cosine - cosine * excess);
  const auto s = hn::Set(tag, sine - sine * excess);
  for (Index k = 0; k < q.rows; k += static_cast<Index>(hn::Lanes(tag))) {
    const auto left = hn::Load(tag, &q(k, i));
    const auto right = hn::Load(tag, &q(k, i + 1));
    hn::Store(hn::NegMulAdd(s, right, hn::Mul(c, left)), tag, &q(k, i));
    hn::Store(hn::MulAdd(c, right, hn::Mul(s, left)), tag, &q(k, i + 1));
  }
}

// One sweep on rows first .. last, none of whose couplings is negligible, so no square underflows. Its time is the
// latency from one rotation to the next, so the root and the reciprocal are taken side by side.
HWY_INLINE void ql_sweep(double* d, double* e, View<double> q, Index first, Index last) {
  // Each rotation takes (kept, bulge) to (length, 0).
  double kept = (d[last] - d[first]) + wilkinson_offset(d[first], e[first], d[first + 1]);
  double bulge = e[last - 1];
  double coupling = bulge;
  double below = d[last];
  for (Index i = last - 1; i >= first; --i) {
    const double square = kept * kept + bulge * bulge;
    if (square < 0x1p-800) {
      // The matrix has split here.
      d[i + 1] = below;
      e[i + 1] = e[last] = 0;
      return;
    }
    const double length = std::sqrt(square);
    const double reciprocal = 1 / square;
    const double s = bulge * reciprocal * length;
    const double c = kept * reciprocal * length;
    const double mixed = (d[i] - below) * bulge + 2 * kept * coupling;
    const double moved = bulge * reciprocal * mixed;  // from the diagonal entry above to the one below
    e[i + 1] = length;
    d[i + 1] = below + moved;
    below = d[i] - moved;
    kept = kept * mixed * reciprocal - coupling;
    const double next = e[std::max(i - 1, first)];
    bulge = s * next;
    coupling = c * next;
    if (q.rows > 0) rotate_columns(q, i, c, s);
  }
  d[first] = below;
  e[first] = kept;
  e[last] = 0;
}

}  // namespace

void iterate_ql(double* d, double* e, View<double> q) {
  const Index n = q.cols;
  double largest = 0;
  for (Index i = 0; i < n; ++i) largest = std::max({largest, std::abs(d[i]), i + 1 < n ? std::abs(e[i]) : 0});
  // Beside its neighbours on the diagonal, whose rounding would undo a sweep, or beside the norm.
  const auto is_negligible = [&](Index i) {
    return std::abs(e[i]) <= kEps / 2 * std::max(std::abs(d[i]) + std::abs(d[i + 1]), largest / 8);
  };
  for (Index first = 0, sweeps = 0; first < n;) {
    Index last = first;
    while (last + 1 < n && !is_negligible(last)) ++last;
    if (last == first) {
      ++first;
    } else {
      check_sweeps(++sweeps, n);
      ql_sweep(d, e, q, first, last);
    }
  }
}

}  // namespace sdc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc {

HWY_EXPORT(iterate_ql);

void diagonalize_small(double* d, double* e, View<double> q) { HWY_DYNAMIC_DISPATCH(iterate_ql)(d, e, q); }

void eigh_small_tridiagonal(View<double> a, double* values) {
  const Index n = a.rows;
  std::array<double, kSmallTridiagonal> d{};
  std::array<double, kSmallTridiagonal> e{};
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only q is set and used
  alignas(64) std::array<double, kSmallTridiagonal * kSmallTridiagonal> storage;
  const View<double> q{storage.data(), round_up(n, kSmallLanes), n, round_up(n, kSmallLanes)};
  std::fill_n(q.data, q.rows * n, 0.0);
  double largest = 0;
  for (Index i = 0; i < n; ++i) {
    d[i] = a(i, i);
    e[i] = i + 1 < n ? a(i + 1, i) : 0;
    largest = std::max({largest, std::abs(d[i]), std::abs(e[i])});
    q(i, i) = 1;
  }
  const double unit = unit_near(largest);
  for (Index i = 0; i < n; ++i) {
    d[i] *= 1 / unit;
    e[i] *= 1 / unit;
  }
  diagonalize_small(d.data(), e.data(), q);
  for (Index k = 0; k < n; ++k) {
    const Index place = ascending_place(d.data(), n, k);
    values[place] = d[k] * unit;
    std::copy_n(q.col(k), n, a.col(place));
  }
}

}  // namespace sdc
#endif
