// See walk.h. The tree is cut into small subtrees, each walked by one thread, and the levels above them, taken one at a
// time.
#include "eigmat/walk.h"

#include "runtime/threads.h"

namespace sdc {
namespace {

// More subtrees even out the load, since deflation makes their costs unequal. Fewer leave fewer levels to wait at.
constexpr Index kSubtreesPerThread = 8;
// Below this many rows a block gains little from threads inside it.
constexpr Index kThreadedRows = 1024;
// With this many blocks a thread in a level, idle threads in its last round matter little.
constexpr Index kAmpleBlocksPerThread = 4;
// A block with more than this percentage of one thread's share of a level's rows would keep the others waiting.
constexpr Index kOversizedPercent = 110;

// Whole blocks go to threads while that keeps all busy; the rest share the threads, one block at a time.
void run_level(const BlockTree& blocks, const std::vector<Index>& level, int threads, const BlockStep& step) {
  if (!step) return;
  Index rows = 0;
  for (const Index b : level) rows += blocks[b].size;
  std::vector<Index> side_by_side;
  const auto count = std::ssize(level);
  for (Index i = 0; i < count; ++i) {
    const Index size = blocks[level[i]].size;
    const bool is_left_over = count < kAmpleBlocksPerThread * Index{threads} && i >= count / threads * threads;
    if (size >= kThreadedRows && (is_left_over || size * threads * 100 > rows * kOversizedPercent)) {
      step(level[i], {.worker = 0, .threads = threads});
    } else {
      side_by_side.push_back(level[i]);
    }
  }
  parallel_for(threads, std::ssize(side_by_side),
               [&](Index i, int worker) { step(side_by_side[i], {.worker = worker, .threads = 1}); });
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
  const Index subtree_rows = threads > 1 ? blocks[0].size / (kSubtreesPerThread * threads) + 1 : blocks[0].size;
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
  parallel_for(threads, std::ssize(subtrees), [&](Index i, int worker) {
    const auto enter = [&](Index b) {
      if (down) down(b, {.worker = worker, .threads = 1});
      return true;
    };
    walk_subtree(blocks, subtrees[i], enter, [&](Index b) {
      if (up) up(b, {.worker = worker, .threads = 1});
    });
  });
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) run_level(blocks, *level, threads, up);
}

}  // namespace sdc
