// The two passes of the FMM over a BoxTree: upward for multipole expansions, and downward for local expansions.
// A task is a subtree (BoxTree::tasks), and `worker` numbers the thread that runs it.
#pragma once

#include <array>

#include "fmm/box_tree.h"
#include "runtime/threads.h"

namespace sdc::fmm {

// Calls visit(box, task, worker) for children before their parents. Above the tasks, task is -1.
template <class Visit>
void sweep_up(const BoxTree& tree, int threads, const Visit& visit) {
  parallel_for(threads, std::ssize(tree.tasks()), [&](Index i, int worker) {
    // Tasks go from right to left like the boxes in them, so that one thread reads the points in one direction.
    const Index task = std::ssize(tree.tasks()) - 1 - i;
    const Index root = tree.tasks()[task];
    for (Index b = tree[root].after - 1; b >= root; --b) visit(b, task, worker);
  });
  for (auto b = tree.top().rbegin(); b != tree.top().rend(); ++b) visit(*b, -1, 0);
}

// Calls visit(box, worker) in preorder. Each task first visits its ancestors again, so a worker needs only one local
// expansion for each depth.
template <class Visit>
void sweep_down(const BoxTree& tree, int threads, const Visit& visit) {
  const auto descend = [&](Index root, int worker) {
    std::array<Slot, kMaxDepth> path{};
    for (Slot b = tree[root].parent; b >= 0; b = tree[b].parent) path[tree[b].depth] = b;
    for (Index depth = 0; depth < tree[root].depth; ++depth) visit(path[depth], worker);
    for (Index b = root; b < tree[root].after; ++b) visit(b, worker);
  };
  if (threads <= 1) {
    descend(0, 0);
  } else {
    parallel_for(threads, std::ssize(tree.tasks()),
                 [&](Index task, int worker) { descend(tree.tasks()[task], worker); });
  }
}

}  // namespace sdc::fmm
