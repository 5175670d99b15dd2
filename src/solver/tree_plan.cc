#include "solver/tree_plan.h"

#include "eigmat/neighbours.h"
#include "eigmat/recovered_rows.h"
#include "solver/plan/memory.h"

namespace sdc {
namespace {

// Deflation can shrink Q this many times, so only a job far too large is refused before it starts.
constexpr double kMostShrinking = 10;

// Multiply-adds for the wanted columns, one by one or from skeletons (eigmat/neighbours.h).
double column_products(const Job& job, const Outline& outline, const TreePrice& price) {
  // The vectors of a multiple eigenvalue deflate in every merge, and meet only rotations.
  if (job.is_one_cluster) return 0;
  const double plain = as_real(job.count) * price.column_products;
  const bool is_pencil = job.elimination.kind != Elimination::kBand && job.elimination.kind != Elimination::kTree;
  if (job.parts > 1 || is_pencil) return plain;
  const auto cost_above = [&](Index size) {
    double cost = 0;
    for (const Outline::Merges& merges : outline.merges) cost += merges.size > size ? merges.products() : 0;
    return cost;
  };
  return std::min(plain, cost_of_neighbours(job.order, job.count, job.rank, cost_above));
}

// By columns, by rows, or for a band by a few rows from which the others follow (eigmat/recovered_rows.h).
double product_seconds(const Job& job, const Outline& outline, const TreePrice& price) {
  const double entries = abs2(as_real(job.order)) * as_real(job.parts);
  double products = price.row_products;
  if (job.half_bandwidth && job.tol() == 0 && job.order >= kLeastRecoveredOrder) {
    const RecoveryPlan recovery = plan_entry(job.rank, price.row_products / entries, job.order, job.parts);
    if (job.order >= 2 * (recovery.block_rows + job.rank)) products = std::min(products, recovery.cost * entries);
  }
  return std::min(job.machine->row_product * products,
                  job.machine->column_product * column_products(job, outline, price));
}

}  // namespace

bool is_worth_a_tree(const Job& job) { return !job.outline.merges.empty() || !fits_integers(driver_for(job), job); }

Plan tree_plan(const Job& job, Method method, const Outline& outline, const TreePrice& price, const char* merging) {
  const Machine& machine = *job.machine;
  const double n = as_real(job.order);
  const double gain = outline.merges.empty() ? 1 : own_gain(job.order, job.threads, machine);

  Plan plan{.method = method};
  if (job.elimination.kind == Elimination::kBandPair || job.elimination.kind == Elimination::kSparsePair)
    plan.steps.add("the pencil's generators", machine.pencil_generators * n * as_real(job.parts * (1 + job.rank)));
  const double setup = machine.call + machine.tree_setup;
  if (!outline.leaves.empty()) plan.steps.add("leaves", setup + price.leaf_seconds / gain);
  if (!outline.merges.empty())
    plan.steps.add(merging, (outline.leaves.empty() ? setup : 0) + price.merge_seconds / gain);

  const TreeBytes bytes = tree_bytes(outline, job.order, job.parts, job.threads);
  plan.steps.bytes = bytes.work + (job.vectors ? bytes.factors : 0);
  plan.least_bytes = std::max(bytes.work, plan.steps.bytes / kMostShrinking);
  // A lone leaf holds its eigenvectors as LAPACK does.
  if (job.vectors && !outline.merges.empty()) {
    plan.forming_seconds =
        (product_seconds(job, outline, price) + machine.forming_entry * n * as_real(job.count * job.parts)) / gain;
  }
  return plan;
}

}  // namespace sdc
