// The tree of factors that makes up Q. Each node, a block, covers a range of rows and stands for
//
//   Q_block = outer[0] outer[1] ... diag(Q_left, Q_right) inner[0] inner[1] ...
//
// With inner factors alone this is (4.32) of Ou and Xia, Section 4.4, without its permutation: rows are never sorted
// (decomposition.h). With outer factors it is the product in Section 5.3 of Šušnjara and Kressner.
#pragma once

#include "eigmat/factor.h"

namespace sdc {

// On rows that no child covers, diag(Q_left, Q_right) is the identity.
// Row numbers within a factor count from the block's first row.
struct Block {
  Index begin = 0;
  Index size = 0;
  // Positions in the BlockTree, or -1 for no child.
  Index left = -1;
  Index right = -1;
  std::vector<FactorPtr> outer{};
  std::vector<FactorPtr> inner{};
};

// Block 0 covers all rows. A parent comes before its children, which lie inside it and do not overlap.
using BlockTree = Buffer<Block>;

// How many blocks are divided into smaller ones.
inline Index count_divisions(const BlockTree& blocks) {
  return std::ranges::count_if(blocks, [](const Block& block) { return block.left >= 0 || block.right >= 0; });
}

}  // namespace sdc
