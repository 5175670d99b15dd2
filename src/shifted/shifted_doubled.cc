// See shifted_doubled.h. As in shifted_pencil.cc,  (S - shift I)^-1 = L^H (a - shift b)^-1 L.  The rounding errors of L
// do not move the shift at which that is singular.
#include "shifted/shifted_doubled.h"

#include "matrix/pencil/cholesky.h"
#include "shifted/doubled_factors.h"
#include "shifted/row_scales.h"

namespace sdc {
namespace {

// Entries of a size count as this much less, so that rounding_level() of them is the noise of doubled precision.
constexpr double kDiscount = kDoubledNoise / (kRoundingUnits * kEps);

template <class T>
class PairFactors final : public ShiftedFactors<T> {
 public:
  PairFactors(const ExactPair<T>& pair, std::span<const double> row_scales)
      : pair_(pair), row_scales_(row_scales), factors_(pair, row_scales) {}

  Index factor(double shift) override { return factors_.factor(doubled(shift)); }

  // The scale is taken before the product with L^H, whose rounding would drown the entries in huge rows.
  void solve(T* x) override {
    const Index n = pair_.order();
    if (pair_.l != nullptr) multiply_by_factor(*pair_.l, Op::kNone, x);
    factors_.solve(x);
    const double largest = largest_entry<T>({x, n, 1, n});
    const double to_one = largest > 0 ? 1 / largest : 0;
    double met = 0;
    for (Index i = 0; i < n; ++i) met += row_scales_[i] * abs2(x[pair_.rows[i]] * to_one);
    if (pair_.l != nullptr) multiply_by_factor(*pair_.l, Op::kAdjoint, x);
    double length = 0;
    for (Index i = 0; i < n; ++i) length += abs2(x[i] * to_one);
    scale_ = kDiscount * met / length;
  }
  std::optional<double> scale_of_solution() const override { return scale_; }

 private:
  const ExactPair<T>& pair_;
  std::span<const double> row_scales_;
  DoubledFactors<T> factors_;
  double scale_ = 0;
};

}  // namespace

template <class T>
ShiftedDoubled<T>::ShiftedDoubled(const ExactPair<T>& pair, double norm)
    : pair_(pair), norm_(norm), row_scales_(equilibrating_scales(pair.order(), [&](EntryVisitor visit) {
        pair.a.for_each([&](Index i, Index j, const auto& entry) { visit(i, j, largest_part(rounded(entry))); });
      })) {
  for (const double scale : row_scales_)
    least_row_scale_ = scale > 0 ? std::min(least_row_scale_, scale) : least_row_scale_;
}

// A tie at x is settled by a shift that lies above x by far more than the noise, and far less than the next double. One
// at zero is settled by moving each row's diagonal entry by its noise.
template <class T>
Index ShiftedDoubled<T>::count_up_to(double x) const {
  constexpr double kTie = 0x1p-64;
  return DoubledFactors<T>(pair_, row_scales_).factor({x, kTie * std::abs(x)}, x < 0 ? kDoubledNoise : -kDoubledNoise);
}

template <class T>
std::unique_ptr<ShiftedFactors<T>> ShiftedDoubled<T>::new_factors() const {
  return std::make_unique<PairFactors<T>>(pair_, row_scales_);
}

// Arrays that grow take up to twice their size.
template <class T>
double ShiftedDoubled<T>::factor_bytes() const {
  constexpr double kRowBytes = 36;
  return static_cast<double>(order()) * (kRowBytes + (2 * pair_.width + 1) * (sizeof(DoubledOf<T>) + sizeof(Slot)));
}

template <class T>
double ShiftedDoubled<T>::scale() const {
  return kDiscount * norm_;
}

template class ShiftedDoubled<double>;
template class ShiftedDoubled<Complex>;

}  // namespace sdc
