// A sparse random embedding: S a has far fewer rows than a, yet |S a x| is close to |a x| for every x. Each row of a is
// added, with random signs, to eight rows of the result (Martinsson and Tropp, "Randomized numerical linear algebra",
// section 9.2). That takes 8 multiply-adds an entry, where a QR factorization takes as many as a has columns.
#pragma once

#include "dense/matrix.h"

namespace sdc {

// `rows` is at least 8 and should be twice a's rank. S depends on the shapes alone.
Matrix<double> sketch_rows(View<const double> a, Index rows);

}  // namespace sdc
