// See walk.h. The tree is cut into small subtrees, each walked by one thread, and the levels above them, taken one at a
// time.
#include "eigmat/walk.h"

#include "runtime/threads.h"

namespace sdc {
namespace {

// More subtrees even out the load, since deflation makes their costs unequal. Fewer leave fewer levels to wait at.
constexpr Index kSubtreesPerThread = 8;
// Nor is a subtree larger than this, since the last one keeps the other threads waiting.
constexpr Index kLargestSubtree = 1 << 13;
// Below this many rows a block gains little from threads inside it.
constexpr Index kThreadedRows = 1024;

void take_step(const BlockStep& step, const BlockTree& blocks, Index b, int worker, int threads) {
  if (step) step(b, {.worker = worker, .threads = blocks[b].size >= kThreadedRows ? threads : 1});
}

// Whole blocks go to threads, and a thread that finds none left helps inside the others.
void run_level(const BlockTree& blocks, const std::vector<Index>& level, int threads, const BlockStep& step) {
  if (!step) return;
  parallel_for(
      threads, std::ssize(level), [&](Index i, int worker) { take_step(step, blocks, level[i], worker, threads); },
      InnerLoops::kShared);
}

}  // namespace

void walk_subtree(const BlockTree& blocks, Index root, const std::function<bool(Index)>& down,
                  const std::function<void(Index)>& up) {
  // ~b stands for the way back up through b.
  std::vector<Index> pending{root};
  while (!pending.empty()) {
    const Index b = pending.back();
    pending.pop_back();
    if (b < 0) {
      up(~b);
    } else if (down(b)) {
      pending.push_back(~b);
      if (blocks[b].right >= 0) pending.push_back(blocks[b].right);
      if (blocks[b].left >= 0) pending.push_back(blocks[b].left);
    }
  }
}

void walk_blocks(const BlockTree& blocks, int threads, double work, const BlockStep& down, const BlockStep& up) {
  if (work < kSerialSeconds) threads = 1;
  const Index n = blocks[0].size;
  const Index subtree_rows = threads > 1 ? std::min(n / (kSubtreesPerThread * threads) + 1, kLargestSubtree) : n;
  std::vector<std::vector<Index>> levels;
  std::vector<Index> subtrees;
  for (std::vector<Index> candidates{0}; !candidates.empty();) {
    std::vector<Index>& level = levels.emplace_back();
    std::vector<Index> below;
    for (const Index b : candidates) {
      const bool is_leaf = blocks[b].left < 0 && blocks[b].right < 0;
      if (blocks[b].size <= subtree_rows || (is_leaf && b > 0)) {
        subtrees.push_back(b);
        continue;
      }
      level.push_back(b);
      if (blocks[b].left >= 0) below.push_back(blocks[b].left);
      if (blocks[b].right >= 0) below.push_back(blocks[b].right);
    }
    candidates = std::move(below);
  }
  for (const auto& level : levels) run_level(blocks, level, threads, down);
  const auto walk = [&](Index i, int worker) {
    const auto enter = [&](Index b) {
      take_step(down, blocks, b, worker, threads);
      return true;
    };
    walk_subtree(blocks, subtrees[i], enter, [&](Index b) { take_step(up, blocks, b, worker, threads); });
  };
  parallel_for(threads, std::ssize(subtrees), walk, InnerLoops::kShared);
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) run_level(blocks, *level, threads, up);
}

}  // namespace sdc
