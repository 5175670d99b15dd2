// The tree on which the SVD's divide and conquer runs, and its price. An update of the Outline is an appended row, and
// its sizes count columns.
#pragma once

#include "general/general_form.h"
#include "matrix/outline.h"

namespace sdc {

// The leaves that a sparse matrix's tree ends in, unless the option leaf_size is set.
inline constexpr Index kLeastSvdLeaf = 20;

// A form's tree, cut where dense SVDs are the faster. Parents come first.
struct RowTree {
  struct Node {
    // In the form's tree.
    Index node = 0;
    // The place of the left child in this list, with the right one after it; or -1.
    Index left = -1;
    // At most: the rows that it appends, and the vectors that it carries for its parent.
    Index appended = 0;
    Index kept = 0;
  };
  Buffer<Node> nodes;
};
template <class T>
RowTree cut_tree(const TreeForm<T>& a, const Options& options);

template <class T>
Outline row_outline(const TreeForm<T>& a, const Options& options);
// That of a band with kl + ku = appended.
Outline balanced_row_outline(Index cols, Index appended, const Options& options);

// With the products of V alone.
TreePrice price_of_rows(const Outline& outline, Index parts, double tol, const Machine& machine);

}  // namespace sdc
