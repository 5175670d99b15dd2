// Explicit eigenvectors: each rank computes panels of Q, and sends their entries to the ranks that keep them.
#include <cinttypes>
#include <optional>

#include "decomposition.h"
#include "exchange.h"
#include "thread_share.h"

namespace sdc::mpi {

void fill_eigenvectors(const Team& team, Progress& progress, const Grid& grid, const sdc_eigen* eig, Index first,
                       Index count, sdc_scalar type, void* v, Index iv, Index jv, const int* descv) {
  const Shape shape = check_copies(team, eig, type);
  const Index n = shape.n;
  team.require_same({{"first", first}, {"count", count}});
  if (first < 0 || count < 0 || first > shape.count - count) {
    fail(SDC_ERR_ARGUMENT, "first is %" PRId64 " and count is %" PRId64 ", but Q has %" PRId64 " columns", first, count,
         shape.count);
  }
  const Layout layout = check_layout(team, grid, {'v', v, iv, jv, descv}, n, count);
  if (count == 0) return;

  // A row of Q meets one node on each level of the tree and a column meets all, so rows are cheaper by about log n.
  // But all n of them are needed, however few columns are wanted.
  const Cut cut = 4 * count >= n ? Cut::kRows : Cut::kColumns;
  const Index doubles = (cut == Cut::kRows ? count : n) * doubles_in(type);
  const Index bytes = doubles * Index{sizeof(double)};
  const Panels panels = cut == Cut::kRows ? Panels::of_rows(n, bytes, team.size()) : Panels(count, bytes, team.size());
  std::unique_ptr<double[]> panel;
  for (Index round = 0; round < panels.rounds(); ++round) {
    std::optional<Exchange> exchange;
    progress.step(panels.share_after(round), [&] {
      if (!panel) panel = std::make_unique_for_overwrite<double[]>(panels.widest() * doubles);
      exchange.emplace(team, layout, type, cut, panels, round);
      const Range mine = panels.of(round, team.rank());
      if (mine.size() == 0) return;
      check(cut == Cut::kRows
                ? sdc_eigenvector_block(eig, mine.begin, mine.size(), first, count, type, panel.get(), mine.size())
                : sdc_eigenvectors(eig, first + mine.begin, mine.size(), type, panel.get(), n));
    });
    exchange->scatter(panel.get(), v);
  }
}

}  // namespace sdc::mpi

sdc_status sdc_mpi_eigenvectors(const sdc_eigen* eig, int64_t first, int64_t count, sdc_scalar type, void* v,
                                int64_t iv, int64_t jv, const int* descv) {
  using namespace sdc::mpi;
  return guarded(__func__, [&] {
    const Grid grid(descv, "descv");
    const Team team(grid);
    const ThreadShare threads(team);
    Progress progress(team);
    progress.begin_stage("eigenvectors", 1);
    fill_eigenvectors(team, progress, grid, eig, first, count, type, v, iv, jv, descv);
    progress.finish();
  });
}
