// The products behind Löwner's formula.
#pragma once

#include "fmm/box_tree.h"
#include "fmm/interlacing.h"
#include "runtime/scratch.h"

namespace sdc::fmm {

// products[i] is the product of (root j - pole i) / (pole j - pole i) over the roots j != i that lie between poles.
void ratio_products(const Interlacing& points, const BoxTree& tree, double* products, Scratch& scratch, int threads);

}  // namespace sdc::fmm
