// v of loewner.h, from the products of fmm/ratio_product.h and the factors that those leave out.
#include "secular/loewner.h"

#include "fmm/ratio_product.h"
#include "runtime/threads.h"

namespace sdc {

void set_pole_scales(Eigenbasis& basis, const double* z, const fmm::BoxTree& tree, Scratch& scratch, int threads) {
  // Enough work to pay for handing it to a thread.
  constexpr Index kPolesPerTask = 1 << 14;
  const fmm::Interlacing points = basis.matrix().points;
  const double* poles = points.poles;
  const Index last = points.count - 1;
  const bool has_tip = basis.order > points.count;
  double* scales = basis.pole_scales();
  fmm::ratio_products(points, tree, scales, scratch, threads);

  // The factors that ratio_products leaves out: those of root i, and of the outer roots.
  const double beyond_last = points.offsets[last];
  const double before_first = has_tip ? points.offsets[last + 1] : 0;
  const double* offsets = points.offsets;
  const double first_pole = poles[0];
  const double last_pole = poles[last];
  // Captured by value and free of branches, so that the compiler can vectorise the division and the square root.
  const double first_root_counts = has_tip ? 1 : 0;
  const auto set_scale = [=](Index i, double factor) {
    const double to_first_root = first_root_counts * ((poles[i] - first_pole) - before_first) + (1 - first_root_counts);
    scales[i] = std::copysign(std::sqrt(scales[i] * factor * to_first_root), z[i]);
  };
  parallel_ranges(threads, last, kPolesPerTask, [=](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      const double from_next_pole = 0.5 - std::copysign(0.5, offsets[i]);
      const double to_root_i = from_next_pole * (poles[i + 1] - poles[i]) + offsets[i];
      const double to_last = last_pole - poles[i];
      set_scale(i, to_root_i * (to_last + beyond_last) / to_last);
    }
  });
  set_scale(last, beyond_last);
  if (has_tip) scales[last + 1] = -kTipPole;
}

}  // namespace sdc
