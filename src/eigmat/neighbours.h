// Neighbouring columns of a real Q. On the rows of a small block, eigenvectors with close eigenvalues are nearly
// dependent: each is fixed by a few numbers at the block's ends and by its eigenvalue, and varies slowly with that.
// So on the way down the tree the columns are thinned to a skeleton (dense/interpolation.h), and only that passes
// through the factors below. The rank is found from the entries, at the level of their rounding errors.
#pragma once

#include <functional>

#include "eigmat/factored_q.h"

namespace sdc {

// The cost of that many columns in the units of Factor::cost, or infinity where no skeleton is expected to help.
double cost_of_neighbours(const Decomposition& eig, const FactoredQ& q, Index count);
// The same before there is a Q, from the updates of its top block and a forecast of FactoredQ::cost_above.
double cost_of_neighbours(Index order, Index count, Index couplings, const std::function<double(Index)>& cost_above);

// v = Q(:, first ..), before the transform. Each column counts as one unit of progress.
void form_neighbours(const Decomposition& eig, const FactoredQ& q, Index first, View<double> v);

}  // namespace sdc
