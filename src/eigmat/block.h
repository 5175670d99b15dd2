// The tree of factors that makes up Q.
#pragma once

#include "eigmat/factor.h"

namespace sdc {

// Q_block = outer[0] outer[1] ... diag(Q_left, Q_right) inner[0] inner[1] ...
// Rows that no child covers pass through. Row numbers within a factor count from the block's first row.
struct Block {
  Index begin = 0;
  Index size = 0;
  Index left = -1;
  Index right = -1;
  std::vector<FactorPtr> outer;
  std::vector<FactorPtr> inner;
};

// Block 0 covers all rows. A parent comes before its children, which lie inside it and do not overlap.
using BlockTree = Buffer<Block>;

// How many blocks are divided into smaller ones.
inline Index count_divisions(const BlockTree& blocks) {
  return std::ranges::count_if(blocks, [](const Block& block) { return block.left >= 0 || block.right >= 0; });
}

}  // namespace sdc
