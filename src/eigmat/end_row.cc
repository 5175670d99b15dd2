// See end_row.h.
#include "eigmat/end_row.h"

#include "runtime/context.h"

namespace sdc {
namespace {

constexpr Index kEntriesAtOnce = Index{1} << 22;

// A column on its way to the anchor. `product` is q_0 over the entry at the current position.
struct Descent {
  Index column;
  double ratio = 0;
  double product = 1;
};

}  // namespace

std::vector<double> end_row_with_tails(TailEnd end, std::span<const double> lambda, double allowed,
                                       FunctionRef<Index, View<double>> form_rows) {
  const Index count = std::ssize(lambda);
  const double level = anchor_level(end.order());
  std::vector<double> row(count);
  form_rows(end.row(0), {row.data(), 1, count, 1});
  std::vector<Descent> open;
  for (Index k = 0; k < count; ++k) {
    if (std::abs(row[k]) <= level) open.push_back({k});
  }

  // As many rows again each time, since most descents are short.
  const Index most_rows = ceil_div(kEntriesAtOnce, count);
  Matrix<double> rows;
  for (Index begin = 1; begin < end.order() && !open.empty(); begin += rows.rows()) {
    const Index stop = std::min(end.order(), begin + std::min(most_rows, begin + 7));
    if (rows.rows() != stop - begin) rows = Matrix<double>::uninitialized(stop - begin, count);
    const Index first_row = end.first_row(begin, stop);
    form_rows(first_row, rows.view());
    for (Index next = begin; next < stop; ++next) {
      const Index at = next - 1;
      const double before = at > 0 ? end.coupling(at - 1) : 0;
      const double least = end.least_pivot(at);
      Index kept = 0;
      for (Descent descent : open) {
        const double pivot = lambda[descent.column] - end.diagonal(at) - before * descent.ratio;
        descent.ratio = end.coupling(at) / (std::abs(pivot) < least ? least : pivot);
        descent.product *= descent.ratio;
        const double entry = rows(end.row(next) - first_row, descent.column);
        if (std::abs(entry) <= level && std::abs(descent.product) >= std::numeric_limits<double>::min()) {
          open[kept++] = descent;
        } else if (const double fresh = descent.product * entry; std::abs(fresh - row[descent.column]) <= allowed) {
          row[descent.column] = std::abs(fresh) < std::numeric_limits<double>::min() ? 0 : fresh;
        }
      }
      open.resize(kept);
    }
    checkpoint();
  }
  return row;
}

}  // namespace sdc
