// The size of the pool behind the factors, and its accounting.
#include "solver/factor_store.h"

namespace sdc {
namespace {

// Huge pages save page faults but may waste one page a thread. From this order on, Q fills a good part of that page.
constexpr Index kHugePageOrder = 2048;

}  // namespace

FactorStore::FactorStore(Context& context, bool keeps_q, Index order) : context_(context) {
  if (keeps_q) pool_ = std::make_shared<Pool>(order >= kHugePageOrder && context.options().max_memory == 0);
}

void FactorStore::count_growth() {
  if (const std::size_t grown = pool_->bytes() - bytes_counted_; grown > 0) {
    context_.reserve_memory(static_cast<double>(grown), "the factored Q");
    bytes_counted_ += grown;
  }
}

}  // namespace sdc
