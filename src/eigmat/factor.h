// One factor F in the product that makes up Q (block.h): the eigenvectors of a leaf, of one update, or of one split of
// the spectrum. Ou and Xia call those of updates intermediate eigenmatrices (Section 4.4).
#pragma once

#include "eigmat/panel.h"
#include "runtime/scratch.h"

namespace sdc {

enum class Direction { kForward, kAdjoint };

// A square matrix on the rows of a block: unitary, or with some columns zero where only part of a spectrum is kept.
class Factor {
 public:
  virtual ~Factor() = default;

  // x = F x, or F^H x. A complex factor gets a complex panel.
  virtual void apply(Direction direction, Panel x, Scratch& scratch, int threads) const = 0;
  // Whether apply() reads and updates Panel::live. If not, all rows of the block must be live beforehand.
  virtual bool tracks_zeros() const { return false; }
  // Asks the processor for the numbers of a small factor, which would otherwise spend much of its time waiting for
  // them.
  virtual void prefetch() const {}
  virtual bool is_complex() const = 0;
  // Multiply-adds for one vector, roughly.
  virtual double cost() const = 0;
  virtual Index bytes() const = 0;
};

// For Factor::prefetch. A larger array is left to the passes over it.
inline void prefetch_if_small(const void* data, Index bytes) {
  constexpr Index kCacheLine = 64;
  constexpr Index kMostBytes = Index{1} << 14;
  for (Index i = 0; bytes <= kMostBytes && i < bytes; i += kCacheLine)
    __builtin_prefetch(static_cast<const char*>(data) + i);
}

using FactorPtr = std::shared_ptr<const Factor>;

}  // namespace sdc
