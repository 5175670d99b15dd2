#include "solver/plan/job.h"

#include "matrix/grading.h"
#include "matrix/pencil/exact_pair.h"
#include "secular/deflation.h"
#include "solver/plan/sampled_spectrum.h"

namespace sdc {
namespace {

template <class T>
Index first_uncoupled_half(const Generators<T>& a) {
  const TreeNode& root = a.tree()[0];
  return !root.is_leaf() && a[0].b.empty() && a.tree()[root.right].size > 0 ? a.tree()[root.left].size : 0;
}

// Deflation by localisation cannot be foreseen, and counts as none.
template <class T>
void foresee_deflation(const Form<T>& form, double norm, Job& job) {
  const Tolerance tolerance = Tolerance::for_updates(job.options, norm, job.order, job.rank * form.levels());
  job.sample = SampledSpectrum(form, tolerance.entry);
  const double coupled_rows = as_real(form.largest_coupled_block());
  for (Outline::Merges& merges : job.outline.merges)
    merges.survival = std::min(job.sample.survival(merges.size), coupled_rows / as_real(merges.size));
}

}  // namespace

void Job::ask_for(Index first, Index wanted) {
  count = wanted;
  is_one_cluster = sample.is_multiple(as_real(first) / as_real(order), as_real(first + count) / as_real(order));
}

Job describe_job(const StructuredMatrix& a, Index first, Index count, bool vectors, const Context& context) {
  const Options& options = context.options();
  Job job{.order = a.order(),
          .rank = a.rank(),
          .has_exact_entries = has_exact_pair(a),
          .is_unstructured = a.is_unstructured(),
          .is_graded =
              [&a, known = std::optional<bool>()]() mutable { return known ? *known : known.emplace(is_graded(a)); },
          .vectors = vectors,
          .options = options,
          .allows_own_stage = options.method == Method::kAuto,
          .threads = context.threads(),
          .memory = context.memory_limit()};
  a.visit([&]<class T>(const Form<T>& form) {
    job.parts = kParts<T>;
    if (const Band<T>* band = form.band()) job.half_bandwidth = band->half_bandwidth();
    job.holds_entries = form.is_dense() || form.is_sparse();
    job.is_arrowhead = form.arrowhead() != nullptr;
    if (const Generators<T>* generators = form.generators()) job.first_half = first_uncoupled_half(*generators);
    job.outline = form.outline(options);
    job.elimination = elimination_for(form);
    if (options.method == Method::kAuto && !job.outline.merges.empty()) foresee_deflation(form, a.norm, job);
  });
  job.ask_for(first, count);
  return job;
}

}  // namespace sdc
