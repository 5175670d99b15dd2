// The passes over many entries of the stored Q that serve both to write them out (explicit.h) and to sum their squares
// (square_sums.h).
#pragma once

#include "eigmat/dense_factor.h"
#include "eigmat/recovered_rows.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {

inline constexpr const char* kFormingStage = "forming eigenvectors";

inline bool has_complex_factor(const Decomposition& eig) {
  const auto any_complex = [](const std::vector<FactorPtr>& factors) {
    return std::any_of(factors.begin(), factors.end(), [](const FactorPtr& f) { return f->is_complex(); });
  };
  return any_complex(eig.updates) || std::any_of(eig.blocks->begin(), eig.blocks->end(), [&](const Block& block) {
           return any_complex(block.outer) || any_complex(block.inner);
         });
}

// Null unless Q is one dense factor with that scalar, as from methods lapack and slice.
template <class S>
const DenseFactor<S>* sole_dense_factor(const Decomposition& eig) {
  const Block& root = eig.blocks->front();
  if (eig.blocks->size() > 1 || !eig.updates.empty() || !root.outer.empty() || root.inner.size() != 1) return nullptr;
  return dynamic_cast<const DenseFactor<S>*>(root.inner[0].get());
}

// Calls visit(first, panel) on rows begin .. end-1 of the stored Q, conjugated, a few at a time and in parallel.
template <class Visit>
void for_each_row_panel(const Decomposition& eig, const FactoredQ& q, bool is_complex, Index begin, Index end,
                        const Visit& visit) {
  const int threads = resolve_threads(eig.threads);
  const Index parts = is_complex ? 2 : 1;
  const Index width = panel_width(eig.order, kEntriesPanelDoubles);
  std::vector<Scratch> scratch(threads);
  begin_stage(kFormingStage, static_cast<double>(end - begin));
  parallel_ranges(threads, end - begin, width / parts, [&](Index from, Index to, int worker) {
    Scratch::Frame frame(scratch[worker]);
    const Panel x{frame.take<double>(eig.order * width), (to - from) * parts, width, is_complex,
                  frame.take<std::uint8_t>(eig.order)};
    q.form_rows(begin + from, x, scratch[worker]);
    visit(begin + from, x);
    checkpoint(static_cast<double>(to - from));
  });
}

// recover_rows, if it is cheaper than `other_cost`.
template <class S>
bool visit_recovered(const Decomposition& eig, const FactoredQ& q, const EntryRange& range, double other_cost,
                     FunctionRef<Index, Index, View<const S>> visit) {
  const RecoveryPlan plan = plan_recovery(eig, q, range, kParts<S>);
  if (!(plan.cost < other_cost)) return false;
  begin_stage("recovering eigenvectors", static_cast<double>(range.row_end - range.row_begin));
  return recover_rows<S>(eig, q, range, plan, visit);
}

}  // namespace sdc
