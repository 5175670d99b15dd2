// The traversal of a BlockTree that dividing, conquering and products with Q share: parents first on the way down, and
// children first on the way up (the postorder of Ou and Xia, Section 4.4). Low in the tree whole subtrees go to
// threads. Higher up whole blocks do, and threads that are left over help inside them.
#pragma once

#include <functional>

#include "eigmat/block.h"

namespace sdc {

// Shorter work than this does not repay waking threads.
inline constexpr double kSerialSeconds = 1e-4;

// The threads that are given to one step on one block.
struct Crew {
  // The number of the calling thread, which indexes what each thread keeps for itself.
  int worker = 0;
  // How many threads the step may use. While other steps run, it gets those that are idle.
  int threads = 1;
};

using BlockStep = std::function<void(Index block, Crew crew)>;

// Calls down(block) before, and up(block) after, both calls on the block's children. Either may be empty.
// `work` is the cost of the whole walk in seconds, roughly; a short one is not worth waking threads for.
void walk_blocks(const BlockTree& blocks, int threads, double work, const BlockStep& down, const BlockStep& up);

// The same on one thread, under `root`, leaving out the subtrees for which down returns false.
void walk_subtree(const BlockTree& blocks, Index root, const std::function<bool(Index)>& down,
                  const std::function<void(Index)>& up);

}  // namespace sdc
