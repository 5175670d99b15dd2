#include "core_call.h"

namespace sdc::shim {

CoreCall::CoreCall() {
  core().thread_get_progress(&hosts_progress_, &hosts_user_);
  core().thread_set_progress(nullptr, nullptr);
}

CoreCall::~CoreCall() { core().thread_set_progress(hosts_progress_, hosts_user_); }

const char* CoreCall::set_options(int64_t n, bool wants_vectors) {
  // A smaller call takes milliseconds, and on a busy machine would spend longer waiting for its threads.
  constexpr int kThreadedOrder = 1024;
  sdc_options* opts = nullptr;
  if (const char* failure = failure_of(core().options_create(&opts))) return failure;
  options_.reset(opts);
  if (n < kThreadedOrder) {
    if (const char* failure = failure_of(core().options_set_int(opts, "threads", 1))) return failure;
  }
  // A call for values alone decomposes only to judge a few of them.
  return failure_of(core().options_set_string(opts, "eigenvectors", wants_vectors ? "explicit" : "factored"));
}

}  // namespace sdc::shim
