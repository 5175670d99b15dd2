// Keeps the factors of Q that one thread makes, and counts their memory against the option max_memory.
#pragma once

#include "eigmat/factor.h"
#include "runtime/context.h"
#include "runtime/pool.h"

namespace sdc {

class FactorStore {
 public:
  // Without keeps_q only eigenvalues are wanted, and nothing is stored. `order` is that of the whole matrix.
  FactorStore(Context& context, bool keeps_q, Index order);

  bool keeps_q() const { return pool_ != nullptr; }
  // Where the arrays of a factor that will be kept should lie. Null, which means the heap, without keeps_q.
  Pool* pool() const { return pool_.get(); }

  // Appends F(args...) to `factors`. Needs keeps_q.
  template <class F, class... Args>
  void keep(std::vector<FactorPtr>& factors, Args&&... args) {
    FactorPtr factor = make_in_pool<F>(pool_, std::forward<Args>(args)...);
    count_growth();
    factors.push_back(std::move(factor));
  }

 private:
  void count_growth();

  Context& context_;
  std::shared_ptr<Pool> pool_;
  std::size_t bytes_counted_ = 0;
};

}  // namespace sdc
