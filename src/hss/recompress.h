// Orthonormal bases and least ranks for stored generators, on any tree.
// Ranks are read from the shapes of u, r and b, and written to Node::rank. The root's u and its children's r are
// not read. Entries must be scaled so that products of generators neither overflow nor underflow.
#pragma once

#include "hss/hss.h"
#include "runtime/context.h"

namespace sdc {

// What a node costs beside its entries, while generators are made and recompressed.
inline constexpr double kRecompressionBytesPerNode = 768;

// The same matrix, with orthonormal bases.
template <class T>
void orthonormalize(Generators<T>& a, Context& context);

// Drops the singular values of each node's block row that are at most absolute_tolerance. Leaves orthonormal bases.
// The errors of the p nodes of a level can add up to sqrt(p) times the tolerance, if they share a far column space.
template <class T>
void recompress(Generators<T>& a, double absolute_tolerance, Context& context);

// The same, but what an ancestor's coupling contributes to a block row is weighted by sqrt(rows of the ancestor's
// child / rows of the node), so errors do not add up along a level.
template <class T>
void recompress_weighted(Sides<T> a, double threshold, Context& context);

// recompress_weighted within the accuracy promise for the context's tol.
template <class T>
void recompress_to_tol(Generators<T>& a, Context& context);

// The weighted singular value at which recompress_to_tol cuts, for a matrix of order n and at least this norm.
double truncation_threshold(Index n, double tol, double norm);

}  // namespace sdc
