// Work that cannot pause for checkpoints, such as one long call of LAPACK.
#pragma once

#include "runtime/context.h"
#include "runtime/host_thread.h"
#include "runtime/thread_role.h"

namespace sdc {

// Returns `data` as work(data) leaves it. If that may take long it is done where a cancelled call can leave it behind.
template <class Data, class Work>
Data run_stoppably(bool may_leave, Data data, const Work& work) {
  Context* const context = thread_role.context;
  if (!may_leave || context == nullptr || context->options().progress == nullptr) {
    work(data);
    return data;
  }
  const auto shared = std::make_shared<std::pair<Data, Index>>(std::move(data), 0);
  run_abandonably([shared, work] {
    Context own({});
    work(shared->first);
    shared->second = own.repairs();
  });
  context->count_repairs(shared->second);
  return std::move(shared->first);
}

}  // namespace sdc
