// The dividing stage (Ou and Xia, sections 2.1 and 3). An HSS node with children 1 and 2 has the block
//
//   D = [D_1, U_1 B U_2^H; U_2 B^H U_1^H, D_2]   and the basis   U = [U_1 R_1; U_2 R_2],
//
// where B is its coupling and R_i are the transfer matrices. Dividing its ancestors leaves D - U H U^H, for a small
// matrix H, the correction. With the singular value decomposition B - R_1 H R_2^H = X S Y^H,
//
//   D - U H U^H = diag(D_1 - U_1 H_1 U_1^H, D_2 - U_2 H_2 U_2^H) + Z Z^H,      Z = [U_1 X S^1/2; U_2 Y S^1/2],
//   H_1 = R_1 H R_1^H + X S X^H,      H_2 = R_2 H R_2^H + Y S Y^H.
//
// Giving S^1/2 to each side balances the norms, as (3.12) does, and Z has the least rank, the aim of (3.15). Passing H
// down replaces the update of every generator in the subtree (lemma 2.1).
#pragma once

#include "hss/hss.h"

namespace sdc {

// The result at one node. The columns of Z descend in norm.
template <class T>
struct Division {
  // X S^1/2 and Y S^1/2.
  Matrix<T> left_update, right_update;
  // H_1 and H_2.
  Matrix<T> left_correction, right_correction;
  double coupling_norm = 0;  // the largest singular value
};

// Divides 2^exponent A at an inner node whose H is `correction`. Singular values up to `tolerance` are dropped.
template <class T>
Division<T> divide(const Hss<T>& a, int exponent, Index node, const Matrix<T>& correction, double tolerance);

// Writes D - U H U^H for a node that is to be solved densely, and returns U.
template <class T>
Matrix<T> corrected_block(const Hss<T>& a, int exponent, Index node, const Matrix<T>& correction, View<T> block);

}  // namespace sdc
