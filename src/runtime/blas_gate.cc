#include "runtime/blas_gate.h"

#include <algorithm>
#include <mutex>
#include <new>
#include <thread>
#include <vector>

#include "runtime/context.h"
#include "runtime/error.h"
#include "runtime/host_openmp.h"
#include "runtime/host_thread.h"
#include "runtime/loaded_blas.h"
#include "runtime/system/system.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// OpenBLAS maps one such buffer for each thread that is inside it at once, and keeps it. If the mapping fails it tries
// again for ever.
constexpr std::size_t kBufferBytes = std::size_t{129} << 20;
// MKL maps its libraries, some 230 MB, in its first calls, and ends the process if it cannot.
constexpr std::size_t kMklBytes = std::size_t{288} << 20;

void require_room_for_mkl() {
  static std::atomic<bool> had_room = false;
  if (had_room) return;
  if (!os::can_map(kMklBytes)) {
    fail(SDC_ERR_MEMORY, "memory is short: MKL needs ", kMklBytes,
         " more bytes of address space than the process's limit (ulimit -v or -d) leaves");
  }
  had_room = true;
}

// Most waits are for a call of microseconds, and a few for one of seconds.
template <class Condition>
void wait_until(const Condition& holds) {
  constexpr int kYields = 1000;
  for (int tries = 0; !holds(); tries = std::min(tries + 1, kYields)) {
    tries < kYields ? std::this_thread::yield() : std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
}

// Counts the threads that are inside BLAS.
class Admission {
 public:
  int capacity() const {
    const int callers = loaded_blas().callers;
    return is_space_limited_ && is_out_of_room_ ? std::clamp(buffers_.load(), 1, callers) : callers;
  }
  void note_limit(bool is_limited) {
    if (is_space_limited_.exchange(is_limited) != is_limited) is_out_of_room_ = false;
  }

  bool try_enter() {
    const bool counts_buffers = is_space_limited_ && loaded_blas().is_openblas();
    if (++inside_ <= (counts_buffers ? buffers_.load() : capacity()) && !is_closed_ && !is_mapping_) return true;
    leave();
    if (is_closed_) fail(SDC_ERR_CANCELLED, "the process is exiting");
    if (counts_buffers && buffers_ < capacity()) map_buffer();
    return false;
  }
  void leave() { --inside_; }

  // OpenBLAS unmaps its buffers when the process exits, even under a thread that is still solving.
  void close(int own_calls) {
    is_closed_ = true;
    wait_until([&] { return inside_ <= own_calls; });
  }
  void forget_other_threads() {
    inside_ = 0;
    is_mapping_ = false;
    has_forked_ = true;
  }

 private:
  // Has OpenBLAS map one more buffer now, when we have just seen that there is room.
  void map_buffer() {
    const LoadedBlas& blas = loaded_blas();
    std::vector<void*> held;
    // After a fork the pthread build starts its threads anew at the first call, and each takes a buffer.
    const int for_its_threads = has_forked_ && blas.kind == BlasKind::kOpenBlasPthread ? blas.get_threads() - 1 : 0;
    held.reserve(blas.callers + for_its_threads + 1);
    if (is_mapping_.exchange(true)) return;
    wait_until([&] { return inside_ == 0; });
    // A further buffer only gains speed, so it must leave the matrices room.
    const std::size_t room = buffers_ == 0 ? kBufferBytes : 4 * kBufferBytes;
    const bool can_take = blas.take_buffer != nullptr && blas.return_buffer != nullptr;
    const int wanted = buffers_ + 1 + for_its_threads;
    int taken = 0;
    for (; taken < wanted && os::can_map(room); ++taken) {
      if (can_take) held.push_back(blas.take_buffer(0));
    }
    for (void* buffer : held) blas.return_buffer(buffer);
    is_out_of_room_ = taken < wanted;
    if (!is_out_of_room_) ++buffers_;
    is_mapping_ = false;
    if (buffers_ > 0) return;
    fail(SDC_ERR_MEMORY, "memory is short: OpenBLAS needs ", kBufferBytes,
         " more bytes of address space than the process's limit (ulimit -v or -d) leaves");
  }

  std::atomic<int> inside_ = 0;
  std::atomic<bool> is_closed_ = false;
  std::atomic<bool> is_space_limited_ = false;
  std::atomic<int> buffers_ = 0;
  std::atomic<bool> is_mapping_ = false;
  std::atomic<bool> is_out_of_room_ = false;
  bool has_forked_ = false;
};

// The thread count of OpenBLAS's pthread build, which we share with the host. It is lowered only for the length of a
// BLAS call. Whenever it is found to differ from what we left, the host has set it, and that becomes the value to
// restore.
class SharedThreadCount {
 public:
  void add_cap(int cap) {
    const std::lock_guard lock(mutex_);
    const bool is_first = serial_caps_ + threaded_caps_ == 0;
    if (cap > 1) threaded_cap_ = threaded_caps_ == 0 ? cap : std::min(cap, threaded_cap_);
    ++(cap == 1 ? serial_caps_ : threaded_caps_);
    enforce(is_first);
  }
  void remove_cap(int cap) {
    const std::lock_guard lock(mutex_);
    --(cap == 1 ? serial_caps_ : threaded_caps_);
    enforce(false);
  }
  void forget_other_threads() {
    new (&mutex_) std::mutex;
    if (serial_caps_ + threaded_caps_ == 0) return;
    serial_caps_ = threaded_caps_ = 0;
    enforce(false);
  }

 private:
  void enforce(bool is_first) {
    const int found = loaded_blas().get_threads();
    if (is_first || found != left_) hosts_ = found;
    left_ = threaded_caps_ > 0 ? std::min(hosts_, threaded_cap_) : hosts_;
    if (serial_caps_ > 0) left_ = 1;
    if (left_ != found) loaded_blas().set_threads(left_);
  }

  std::mutex mutex_;
  int serial_caps_ = 0;
  int threaded_caps_ = 0;
  int threaded_cap_ = 1;
  int hosts_ = 1;
  int left_ = 1;
};

constinit Admission admission;
constinit SharedThreadCount shared_thread_count;
// 1 while this thread holds the gate. A signal handler may call exit() meanwhile.
thread_local constinit int calls_on_this_thread = 0;

[[maybe_unused]] const bool gate_fork_handler = os::call_after_fork([] {
  admission.forget_other_threads();
  shared_thread_count.forget_other_threads();
});

// Runs after the host's exit handlers, and before those of the libraries that we need.
[[gnu::destructor]] void close_at_exit() {
  if (os::threads_outlive_exit()) admission.close(calls_on_this_thread);
}

// Sets the count that BLAS takes from the calling thread, and returns the former one, or 0 if there was none.
int exchange_own_setting(const LoadedBlas& blas, int threads) {
  if (blas.kind == BlasKind::kMkl) return blas.set_threads_of_caller(threads);
  const OpenMp* runtime = known_openmp();
  if (runtime == nullptr || runtime->set_num_threads == nullptr || threads == 0) return 0;
  const int found = runtime->get_max_threads();
  runtime->set_num_threads(threads);
  return found;
}

// The count that we set for a thread overrides MKL_NUM_THREADS and all else that the host has told MKL.
int threads_allowed_to_mkl(const LoadedBlas& blas, int threads) {
  constexpr int kBlasDomain = 1;
  require_room_for_mkl();
  // The host's thread may have a count of its own.
  call_back([&] {
    if (blas.get_threads != nullptr) threads = std::min(threads, blas.get_threads());
    if (blas.get_threads_of_domain != nullptr) threads = std::min(threads, blas.get_threads_of_domain(kBlasDomain));
  });
  return threads;
}

BlasPause* pause_of_this_call() {
  return thread_role.context != nullptr && thread_role.is_assisting ? &thread_role.context->blas_pause() : nullptr;
}

}  // namespace

BlasCall::BlasCall(BlasDemand demand) {
  const LoadedBlas& blas = loaded_blas();
  if (calls_on_this_thread > 0) return;
  if (blas.kind == BlasKind::kMkl) require_room_for_mkl();
  if (demand == BlasDemand::kNothing && blas.kind != BlasKind::kUnknown) return;
  const bool needs_cap =
      blas.kind != BlasKind::kOpenBlasSerial && (demand == BlasDemand::kThreads || !blas.is_openblas());
  const bool disturbs_host = blas.callers == 1 || (needs_cap && blas.kind == BlasKind::kOpenBlasPthread);
  BlasPause* const pause = disturbs_host ? pause_of_this_call() : nullptr;
  wait_until([&] {
    if (pause != nullptr && pause->is_paused_) return false;
    if (!admission.try_enter()) {
      checkpoint();
      return false;
    }
    if (pause == nullptr) return true;
    ++pause->inside_;
    if (!pause->is_paused_) return true;
    --pause->inside_;
    admission.leave();
    return false;
  });
  is_admitted_ = true;
  is_counted_by_call_ = pause != nullptr;
  ++calls_on_this_thread;
  if (!needs_cap) return;
  cap_ = thread_role.blas_threads;
  if (blas.kind == BlasKind::kOpenBlasPthread) {
    shared_thread_count.add_cap(cap_);
  } else {
    setting_found_ = exchange_own_setting(blas, cap_);
  }
}

BlasCall::~BlasCall() {
  if (!is_admitted_) return;
  if (cap_ > 0 && loaded_blas().kind == BlasKind::kOpenBlasPthread) {
    shared_thread_count.remove_cap(cap_);
  } else if (cap_ > 0) {
    exchange_own_setting(loaded_blas(), setting_found_);
  }
  --calls_on_this_thread;
  if (is_counted_by_call_) --pause_of_this_call()->inside_;
  admission.leave();
}

bool BlasPause::begin(bool wait) {
  is_paused_ = true;
  if (wait) wait_until([&] { return inside_ == 0; });
  if (inside_ == 0) return true;
  end();
  return false;
}

void run_with_threaded_blas(int threads, FunctionRef<> work) {
  const LoadedBlas& blas = loaded_blas();
  ThreadRole role = role_to_pass_on();
  const bool may_lead_team = blas.kind != BlasKind::kOpenBlasPthread && blas.kind != BlasKind::kOpenBlasSerial;
  if (may_lead_team) threads = role.is_in_loop ? 1 : std::min(threads, role.host_threads);
  if (blas.kind == BlasKind::kMkl && threads > 1) threads = threads_allowed_to_mkl(blas, threads);
  // Each of OpenBLAS's threads needs a buffer too.
  if (threads <= 1 || (blas.is_openblas() && !os::can_map(threads * kBufferBytes))) return work();
  const auto threaded = [&] {
    const auto restored = scoped_role(thread_role);
    thread_role.blas_threads = threads;
    work();
  };
  // An OpenMP team belongs to the thread that leads it. Had the host's thread led one, it would hang after a fork.
  if (!may_lead_team) return threaded();
  if (!run_aside(threaded)) work();
}

int blas_callers() { return admission.capacity(); }

void note_address_space_limit(bool is_limited) { admission.note_limit(is_limited); }

}  // namespace sdc
