// What each thread of a divide-and-conquer solve keeps for itself, so that leaves (leaf.h) and updates (merge.h) need
// no locks.
#pragma once

#include "solver/factor_store.h"
#include "solver/tally.h"

namespace sdc {

// Aligned so that no two threads write to one cache line.
struct alignas(64) Worker {
  // `order` is that of the whole matrix.
  Worker(Context& shared, bool keeps_q, Index order) : context(shared), store(shared, keeps_q, order) {}

  Context& context;
  FactorStore store;
  Scratch scratch;
  Tally tally;
};

// One for each of the context's threads.
std::vector<Worker> make_workers(Context& context, bool keeps_q, Index order);

// To be called before the root node's updates, which all run on the first worker. They need the most scratch memory, so
// the other workers free theirs.
void enter_top(std::vector<Worker>& workers);

// The statistics of the whole solve. `spectrum` is that of the whole matrix.
Statistics summarise(const std::vector<Worker>& workers, const Spectrum& spectrum, Method method);

}  // namespace sdc
