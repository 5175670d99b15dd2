// Of the rows that a node has not yet appended, few need reach outside it. Their parts outside are O B, for a small
// matrix O and the fixed rows B of the node's generators. Where O has more rows than columns, the unitary factor of its
// QR factorization turns all but that many into rows that lie wholly inside.
#pragma once

#include "dense/matrix.h"

namespace sdc {

template <class T>
class ReachingRows {
 public:
  explicit ReachingRows(const Matrix<T>& outside);

  // After the turn the first rows are pending, and this is their O. The others lie inside.
  Index pending() const { return outside_.rows(); }
  Matrix<T> take_outside() { return std::move(outside_); }

  // The old place of each row, with those that reach outside first.
  const std::vector<Index>& order() const { return order_; }
  // Of those, and empty if they are few enough as they are.
  const Matrix<T>& turn() const { return turn_; }
  // From a column for each old row to one for each new row, as the left vectors and the adjoints of the rows change.
  Matrix<T> rearranged(ConstView<T> columns) const;

 private:
  std::vector<Index> order_;
  Matrix<T> turn_, outside_;
};

}  // namespace sdc
