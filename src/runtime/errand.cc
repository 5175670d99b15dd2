#include "runtime/errand.h"

#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <new>
#include <utility>

#include "runtime/host_openmp.h"
#include "runtime/spin.h"
#include "runtime/system/system.h"

namespace sdc {

struct PoolThread : os::ThreadStart {
  // The owner of the errand moves it from kFree to kOffered and back, and the thread on to kRunning and then kFree.
  enum class State { kFree, kOffered, kRunning, kAbandoned };

  std::atomic<State> state = State::kFree;
  const FunctionRef<>* work = nullptr;
  std::mutex mutex;
  std::condition_variable changed;
  PoolThread* next_idle = nullptr;
};

namespace {

using State = PoolThread::State;

constexpr std::size_t kStackBytes = std::size_t{8} << 20;
// An idle thread then ends, so that it cannot keep a process alive.
constexpr std::chrono::milliseconds kIdleTime{2000};

// The threads that no errand owns. The last one in is the first out, since it is the likeliest to be awake.
class IdleThreads {
 public:
  PoolThread* take() {
    const std::lock_guard lock(mutex_);
    return first_ != nullptr ? std::exchange(first_, first_->next_idle) : nullptr;
  }
  void put(PoolThread* thread) {
    const std::lock_guard lock(mutex_);
    thread->next_idle = std::exchange(first_, thread);
  }
  bool remove(const PoolThread* thread) {
    const std::lock_guard lock(mutex_);
    PoolThread** link = &first_;
    while (*link != nullptr && *link != thread) link = &(*link)->next_idle;
    if (*link == nullptr) return false;
    *link = thread->next_idle;
    return true;
  }

 private:
  std::mutex mutex_;
  PoolThread* first_ = nullptr;
};

constinit IdleThreads idle_threads;
// The child of a fork has none of the threads, and starts its own.
[[maybe_unused]] const bool pool_fork_handler = os::call_after_fork([] { new (&idle_threads) IdleThreads; });

// Spins and then sleeps until the thread is in that state or the time is up.
bool await(PoolThread& thread, State state, std::chrono::milliseconds time) {
  const auto has_come = [&] { return thread.state == state; };
  if (spin_until(has_come)) return true;
  std::unique_lock lock(thread.mutex);
  return thread.changed.wait_for(lock, time, has_come);
}

State announce(PoolThread& thread, State state) {
  const std::lock_guard lock(thread.mutex);
  const State before = thread.state.exchange(state);
  thread.changed.notify_all();
  return before;
}

bool change(PoolThread& thread, State from, State to) { return thread.state.compare_exchange_strong(from, to); }

void serve(os::ThreadStart* start) {
  auto& self = *static_cast<PoolThread*>(start);
  os::use_default_arithmetic();
  spread_over_openmp_places();
  while (await(self, State::kOffered, kIdleTime) || !idle_threads.remove(&self)) {
    if (!change(self, State::kOffered, State::kRunning)) continue;
    (*self.work)();
    if (announce(self, State::kFree) == State::kAbandoned) idle_threads.put(&self);
  }
  self.~PoolThread();
  std::free(&self);
}

// By malloc, because a pool that cannot grow is no error: the caller does the work itself.
PoolThread* start_thread() {
  void* memory = std::malloc(sizeof(PoolThread));
  if (memory == nullptr) return nullptr;
  auto* thread = new (memory) PoolThread;
  thread->run = serve;
  if (os::start_thread(thread, kStackBytes)) return thread;
  thread->~PoolThread();
  std::free(memory);
  return nullptr;
}

}  // namespace

Errand::~Errand() {
  withdraw();
  while (!wait_for(kIdleTime)) continue;
}

bool Errand::start(const FunctionRef<>& work) {
  thread_ = idle_threads.take();
  if (thread_ == nullptr) thread_ = start_thread();
  if (thread_ == nullptr) return false;
  thread_->work = &work;
  announce(*thread_, State::kOffered);
  return true;
}

void Errand::withdraw() {
  if (thread_ != nullptr) change(*thread_, State::kOffered, State::kFree);
}

bool Errand::wait_for(std::chrono::milliseconds time) {
  if (thread_ == nullptr) return true;
  if (!await(*thread_, State::kFree, time)) return false;
  idle_threads.put(std::exchange(thread_, nullptr));
  return true;
}

void Errand::abandon() {
  if (thread_ != nullptr && change(*thread_, State::kRunning, State::kAbandoned)) thread_ = nullptr;
}

}  // namespace sdc
