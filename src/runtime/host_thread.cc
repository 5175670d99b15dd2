#include "runtime/host_thread.h"

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>

#include "runtime/context.h"
#include "runtime/errand.h"
#include "runtime/error.h"
#include "runtime/system/system.h"
#include "runtime/threads.h"

namespace sdc {

// Carries callbacks from the thread that works to the host's thread.
class Relay {
 public:
  // On the working thread. Returns when the callback has run.
  void ask(const FunctionRef<>& callback) {
    std::unique_lock lock(mutex_);
    request_ = &callback;
    changed_.notify_all();
    changed_.wait(lock, [&] { return request_ == nullptr || is_closed_; });
    if (is_closed_) fail(SDC_ERR_CANCELLED, "a callback did not return");
  }
  // On the host's thread, until close().
  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return request_ != nullptr || is_closed_; });
      if (is_closed_) return;
      lock.unlock();
      call_back(*request_);
      lock.lock();
      request_ = nullptr;
      changed_.notify_all();
    }
  }
  void close() {
    const std::lock_guard lock(mutex_);
    is_closed_ = true;
    changed_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  const FunctionRef<>* request_ = nullptr;
  bool is_closed_ = false;
};

namespace {

// OpenBLAS's threaded routines keep tables of up to half of this on the stack.
constexpr std::uintptr_t kEnoughStack = std::uintptr_t{1} << 20;

// 0 where that is unknown, as on a coroutine's own stack.
std::uintptr_t stack_left() {
  thread_local const os::StackBounds stack = os::find_stack();
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  return stack.low < here && here < stack.high ? here - stack.low : 0;
}

}  // namespace

HostState::HostState() {
  std::fegetenv(&floating_point_);
  os::use_default_arithmetic();
  // pthread_cancel then takes effect after the call, and not in the middle of a wait for our other threads.
  cancellation_ = os::hold_cancellation();
}

HostState::~HostState() {
  os::restore_cancellation(cancellation_);
  std::fesetenv(&floating_point_);
}

void call_back(FunctionRef<> callback) {
  if (thread_role.relay != nullptr) return thread_role.relay->ask(callback);
  const auto outside = scoped_role({.is_in_loop = thread_role.is_in_loop});
  callback();
}

bool run_aside(FunctionRef<> work) {
  Relay relay;
  ThreadRole role = role_to_pass_on();
  role.relay = &relay;
  std::exception_ptr failure;
  const auto run = [&] {
    const auto leading = scoped_role(role);
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    relay.close();
  };
  const FunctionRef<> errand_work(run);
  Errand errand;
  if (!errand.start(errand_work)) return false;
  // A callback may throw or end this thread. The work must hear of that before the errand waits for it.
  const std::unique_ptr<Relay, void (*)(Relay*)> closer(&relay, [](Relay* open) { open->close(); });
  relay.serve();
  if (failure) std::rethrow_exception(failure);
  return true;
}

void run_with_enough_stack(FunctionRef<> work) {
  if (stack_left() >= kEnoughStack) return work();
  if (!run_aside(work)) fail(SDC_ERR_MEMORY, "the calling thread has under 1 MB of stack, and no other can be started");
}

void run_abandonably(std::function<void()> work) {
  struct Shared {
    std::function<void()> work;
    std::exception_ptr failure;
    std::atomic<bool> has_begun = false;
  };
  const auto shared = std::make_shared<Shared>();
  shared->work = std::move(work);
  const ThreadRole role{.host_threads = resolve_threads(0), .blas_threads = thread_role.blas_threads};
  const auto run = [&] {
    // From here on this closure, and the frame that holds it, may be gone.
    const std::shared_ptr<Shared> own = shared;  // NOLINT(performance-unnecessary-copy-initialization)
    const auto detached = scoped_role(role);
    own->has_begun = true;
    try {
      own->work();
    } catch (...) {
      own->failure = std::current_exception();
    }
  };
  const FunctionRef<> errand_work(run);
  Errand errand;
  if (!errand.start(errand_work)) return shared->work();
  while (!shared->has_begun) std::this_thread::yield();
  const std::unique_ptr<Errand, void (*)(Errand*)> leaver(&errand, [](Errand* running) { running->abandon(); });
  while (!errand.wait_for(kCheckpointInterval)) checkpoint();
  if (shared->failure) std::rethrow_exception(shared->failure);
}

}  // namespace sdc
