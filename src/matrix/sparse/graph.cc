#include "matrix/sparse/graph.h"

#include <numeric>

#include "hss/tree.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kSmallestBisected = 16;
constexpr Index kVerticesPerCheck = Index{1} << 16;
// The far end of a component rarely moves after two sweeps.
constexpr int kBandSweeps = 3;

// Reorders `part` breadth first, a component at a time. Each sweep but the first starts where the last one ended.
// `inside` tells the part's vertices, whose marks must be at most `stamp`, and are at most stamp + sweeps afterwards.
template <class Inside>
void sweep_components(const Graph& graph, std::span<Slot> part, const Inside& inside, int sweeps,
                      std::vector<std::uint8_t>& marks, int stamp, Context& context) {
  const auto lighter = [&](Slot a, Slot b) { return std::pair(graph.degree(a), a) < std::pair(graph.degree(b), b); };
  Order queue;
  queue.reserve(part.size());
  for (const Slot seed : part) {
    if (marks[seed] > stamp) continue;
    const Index first = std::ssize(queue);
    queue.push_back(seed);
    for (int mark = stamp + 1; mark <= stamp + sweeps; ++mark) {
      queue[first] = queue.back();
      queue.resize(first + 1);
      marks[queue[first]] = mark;
      for (Index k = first; k < std::ssize(queue); ++k) {
        const Index before = std::ssize(queue);
        for (const Slot v : graph.neighbours(queue[k])) {
          if (!inside(v) || marks[v] == mark) continue;
          marks[v] = mark;
          queue.push_back(v);
        }
        std::sort(queue.begin() + before, queue.end(), lighter);
        if (k % kVerticesPerCheck == 0) context.advance();
      }
    }
  }
  std::copy(queue.begin(), queue.end(), part.begin());
}

}  // namespace

Order natural_order(Index n) {
  Order order(n);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Order positions_in(const Order& order) {
  Order positions(order.size());
  for (Index k = 0; k < std::ssize(order); ++k) positions[order[k]] = static_cast<Slot>(k);
  return positions;
}

Order cuthill_mckee_order(const Graph& graph, Context& context) {
  Order order = natural_order(graph.size());
  std::vector<std::uint8_t> marks(graph.size());
  sweep_components(
      graph, order, [](Slot) { return true; }, kBandSweeps, marks, 0, context);
  return order;
}

Order depth_first_order(const Graph& graph, Context& context) {
  Order order;
  Order stack;
  std::vector<bool> seen(graph.size());
  for (Index seed = 0; seed < graph.size(); ++seed) {
    for (stack.push_back(static_cast<Slot>(seed)); !stack.empty();) {
      const Slot v = stack.back();
      stack.pop_back();
      if (seen[v]) continue;
      seen[v] = true;
      order.push_back(v);
      const Index before = std::ssize(stack);
      for (const Slot w : graph.neighbours(v)) {
        if (!seen[w]) stack.push_back(w);
      }
      // Dead ends first, or all the side groups of a chain would wait for its end.
      std::sort(stack.begin() + before, stack.end(),
                [&](Slot a, Slot b) { return std::pair(graph.degree(a), a) > std::pair(graph.degree(b), b); });
      if (std::ssize(order) % kVerticesPerCheck == 0) context.advance();
    }
  }
  return order;
}

Order bisection_order(const Graph& graph, Order order, Context& context) {
  const Tree tree = Tree::balanced(graph.size(), kSmallestBisected);
  std::vector<std::uint8_t> marks(graph.size());
  int stamp = 0;
  for (const std::vector<Index>& level : tree.levels()) {
    const Order positions = positions_in(order);
    parallel_for(context.threads(), std::ssize(level), [&](Index k, int) {
      const TreeNode& at = tree[level[k]];
      const auto inside = [&](Slot v) { return at.begin <= positions[v] && positions[v] < at.end(); };
      sweep_components(graph, std::span(order).subspan(at.begin, at.size), inside, 2, marks, stamp, context);
    });
    stamp += 2;
  }
  return order;
}

}  // namespace sdc
