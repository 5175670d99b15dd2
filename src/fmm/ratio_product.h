// The products in Löwner's formula (Ou and Xia, (4.23); Gu and Eisenstat, (7)), for poles d and roots lambda:
//
//   P_i = prod_{j != i} (lambda_j - d_i) / (d_j - d_i),
//
// over the roots that lie between poles. secular/loewner.cc supplies the remaining factors.
#pragma once

#include "fmm/box_tree.h"
#include "fmm/interlacing.h"
#include "runtime/scratch.h"

namespace sdc::fmm {

// Sets products[i] = P_i for every pole.
void ratio_products(const Interlacing& points, const BoxTree& tree, double* products, Scratch& scratch, int threads);

}  // namespace sdc::fmm
