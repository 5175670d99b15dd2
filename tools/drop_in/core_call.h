// What every use of superdc from inside LAPACK needs.
#pragma once

#include <memory>

#include "core.h"

namespace sdc::shim {

template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

// Null, or the cause.
inline const char* failure_of(sdc_status status) { return status == SDC_OK ? nullptr : core().last_error(); }

// A host that also calls superdc itself does not expect its callback from inside LAPACK, so this sets it aside.
class CoreCall {
 public:
  CoreCall();
  CoreCall(const CoreCall&) = delete;
  CoreCall& operator=(const CoreCall&) = delete;
  ~CoreCall();

  // Returns null, or the cause of its failure.
  const char* set_options(int64_t n, bool wants_vectors);
  const sdc_options* options() const { return options_.get(); }

 private:
  Owned<sdc_options> options_{nullptr, core().options_destroy};
  sdc_progress_fn hosts_progress_ = nullptr;
  void* hosts_user_ = nullptr;
};

}  // namespace sdc::shim
