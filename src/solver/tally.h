// The counts and times that a divide-and-conquer solve gathers, and the statistics that follow from them:
//
//   deflated_fraction = 1 - (roots of secular equations) / (eigenvalues that entered an update)
//   norm_growth       = (largest norm of a leaf or a coupling) / |A|_2
//
// The second is the growth that balanced dividing limits (Ou and Xia, Section 3).
#pragma once

#include "eigmat/decomposition.h"
#include "secular/update.h"

namespace sdc {

// Each thread keeps its own. Seconds are summed over threads.
struct Tally {
  UpdateTally updates;
  double seconds_divide = 0;
  double seconds_leaves = 0;
  double largest_norm = 0;
  // As in Statistics. It covers only the updates made while is_at_top, which are those of the root node.
  double slow_root_fraction = 0;
  bool is_at_top = false;

  void note_norm(double norm) { largest_norm = std::max(largest_norm, norm); }
  // Takes the counts of one update that has at least one root.
  void note_roots(const RootCounts& counts);
  Tally& operator+=(const Tally& other);

  // `norm` is |A|_2, at the scale of the norms noted.
  Statistics statistics(Method method, double norm) const;
};

}  // namespace sdc
