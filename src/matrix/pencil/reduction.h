// Exact HSS generators of C = L^-1 A L^-H for a sparse lower triangular L, in O(r^2 n) and with no sampling.
//
// The solve y = L^-1 x passes only one short vector z across each cut: its updates to the rows that are open there
// (lower_columns.h). On the rows of a node,
//
//   y = M x + P z_in,   z_out = G x + W z_in.
//
// With the node's block A_0 of A and its basis U, let  [D, K; K^H, N] = [M; G] A_0 [M; G]^H  and  V = G U.  Then C has
// the basis [M U, P, K] there: the first part meets the rest of A, P what lies above, and K what lies below. Siblings
// are coupled by  K_1 P_2^H + M_1 U_1 b U_2^H M_2^H  for A's coupling b, and the second gets the first's N through P_2.
// For a sparse A there is no U, since entries in open rows can join z. The coupling's rank is then the number of open
// rows: for two bands, the larger half-bandwidth.
#pragma once

#include "hss/hss.h"
#include "matrix/pencil/lower_columns.h"
#include "runtime/context.h"

namespace sdc {

// The bases are not orthonormal. The second works on A's own tree.
template <class T>
Generators<T> reduced_generators(const LowerColumns<T>& a, const LowerColumns<T>& l, Tree tree, Context& context);
template <class T>
Generators<T> reduced_generators(const Generators<T>& a, const LowerColumns<T>& l, Context& context);

// Those of A itself.
template <class T>
Generators<T> sparse_generators(const LowerColumns<T>& a, const Tree& tree, Context& context) {
  LowerColumns<T> identity;
  for (Index j = 0; j < a.order(); ++j) {
    identity.add_entry(j, 1);
    identity.end_column();
  }
  return reduced_generators(a, identity, tree, context);
}

}  // namespace sdc
