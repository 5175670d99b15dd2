// What HODLR operations run under.
#pragma once

#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc::hodlr {

struct Arithmetic {
  Context* context = nullptr;
  // The absolute error allowed in each off-diagonal block.
  double tolerance = 0;

  int threads() const { return context->threads(); }
  std::uint64_t seed() const { return static_cast<std::uint64_t>(context->options().seed); }
  Arithmetic within(double other) const { return {context, other}; }
};

// Walks a tree of independent tasks: step(task, pending) does one and appends its children. The large tasks run one
// after another, with threads inside their steps; then each small subtree goes to one thread.
template <class Task, class Step>
void top_down(Task root, const Arithmetic& arithmetic, const Step& step) {
  const auto drain = [&](Task first, Index small, std::vector<Task>& put_off) {
    std::vector<Task> pending;
    pending.push_back(std::move(first));
    while (!pending.empty()) {
      Task task = std::move(pending.back());
      pending.pop_back();
      if (task.size() < small) {
        put_off.push_back(std::move(task));
      } else {
        arithmetic.context->advance();
        step(task, pending);
      }
    }
  };
  std::vector<Task> subtrees;
  const Index small = root.size() / (Index{3} * arithmetic.threads());
  drain(std::move(root), small, subtrees);
  parallel_for(arithmetic.threads(), std::ssize(subtrees), [&](Index i, int) {
    std::vector<Task> none;
    drain(std::move(subtrees[i]), 0, none);
  });
}

}  // namespace sdc::hodlr
