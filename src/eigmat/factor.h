// Q is a product of factors, each of which works in place on the rows of a panel.
#pragma once

#include "dense/matrix.h"
#include "runtime/scratch.h"

namespace sdc {

// Vectors side by side. Row i holds entry i of each, so moving or rotating rows touches contiguous memory, and a real
// factor sees a complex vector as two real ones.
struct Panel {
  double* data = nullptr;
  Index width = 0;  // doubles in a row
  Index stride = 0;
  bool is_complex = false;  // the doubles are (re, im) pairs
  // Where not null, row i is zero, whatever it holds, unless live[i]. Only factors that track_zeros() meet this.
  std::uint8_t* live = nullptr;

  double* row(Index i) const { return data + i * stride; }
  Panel from_row(Index i) const { return {row(i), width, stride, is_complex, live != nullptr ? live + i : nullptr}; }
  // The first `rows` rows as the columns of a matrix: X^T.
  template <class T>
  View<T> transposed(Index rows) const {
    return {reinterpret_cast<T*>(data), width / kParts<T>, rows, std::max<Index>(1, stride / kParts<T>)};
  }
};

enum class Direction { kForward, kAdjoint };

// A square matrix on the rows of a block: unitary, or with some columns zero where only part of a spectrum is kept.
class Factor {
 public:
  virtual ~Factor() = default;

  // x = F x, or F^H x. A complex factor gets a complex panel.
  virtual void apply(Direction direction, Panel x, Scratch& scratch, int threads) const = 0;
  virtual bool tracks_zeros() const { return false; }
  virtual bool is_complex() const = 0;
  // Multiply-adds for one vector, roughly.
  virtual double cost() const = 0;
  virtual Index bytes() const = 0;
};

using FactorPtr = std::shared_ptr<const Factor>;

}  // namespace sdc
