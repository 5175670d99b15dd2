// See end_row.h.
#include "eigmat/end_row.h"

#include "runtime/context.h"

namespace sdc {
namespace {

constexpr Index kEntriesAtOnce = Index{1} << 22;
// A column of Q takes about as long as this many rows.
constexpr Index kRowsPerColumn = 4;
constexpr Index kColumnsAtOnce = 32;

// A column on its way to the anchor. `product` is q_0 over the entry at the current position.
struct Descent {
  Index column;
  double ratio = 0;
  double product = 1;
};

struct EndRow {
  TailEnd end;
  std::span<const double> lambda;
  double allowed;
  FunctionRef<Index, Index, View<double>> form;
  std::vector<double> entries;

  // Takes the descents, whose columns ascend, through positions begin .. stop-1, and drops those that have ended.
  void descend(std::vector<Descent>& open, Index begin, Index stop) {
    constexpr double kLeast = std::numeric_limits<double>::min();
    const double level = anchor_level(end.order());
    const Index first_row = end.first_row(begin, stop);
    const Index first = open.front().column;
    auto block = Matrix<double>::uninitialized(stop - begin, open.back().column + 1 - first);
    form(first_row, first, block.view());
    for (Index next = begin; next < stop && !open.empty(); ++next) {
      const Index at = next - 1;
      const double before = at > 0 ? end.coupling(at - 1) : 0;
      const double least = end.least_pivot(at);
      Index kept = 0;
      for (Descent descent : open) {
        const double pivot = lambda[descent.column] - end.diagonal(at) - before * descent.ratio;
        descent.ratio = end.coupling(at) / (std::abs(pivot) < least ? least : pivot);
        descent.product *= descent.ratio;
        const double entry = block(end.row(next) - first_row, descent.column - first);
        const double fresh = descent.product * entry;
        if (std::abs(entry) <= level && std::abs(descent.product) >= kLeast) {
          open[kept++] = descent;
        } else if (std::abs(fresh - entries[descent.column]) <= allowed) {
          entries[descent.column] = std::abs(fresh) < kLeast ? 0 : fresh;
        }
      }
      open.resize(kept);
    }
    checkpoint();
  }
};

}  // namespace

std::vector<double> end_row_with_tails(TailEnd end, std::span<const double> lambda, double allowed,
                                       FunctionRef<Index, Index, View<double>> form) {
  const Index n = end.order();
  const Index count = std::ssize(lambda);
  EndRow row{end, lambda, allowed, form, std::vector<double>(count)};
  form(end.row(0), 0, {row.entries.data(), 1, count, 1});
  std::vector<Descent> open;
  for (Index k = 0; k < count; ++k) {
    if (std::abs(row.entries[k]) <= anchor_level(n)) open.push_back({k});
  }

  // As many rows again each time, until they have taken as long as the open columns would.
  Index begin = 1;
  while (begin < n && kRowsPerColumn * std::ssize(open) >= begin) {
    const Index stop = std::min(n, begin + std::min(ceil_div(kEntriesAtOnce, count), begin + 7));
    row.descend(open, begin, stop);
    begin = stop;
  }
  for (auto from = open.begin(); begin < n && from != open.end();) {
    const auto to = std::ranges::lower_bound(from, open.end(), from->column + kColumnsAtOnce, {}, &Descent::column);
    std::vector<Descent> neighbours(from, to);
    row.descend(neighbours, begin, n);
    from = to;
  }
  return std::move(row.entries);
}

}  // namespace sdc
