#include "runtime/threads.h"

#include <atomic>
#include <exception>
#include <vector>

#include "runtime/context.h"
#include "runtime/errand.h"
#include "runtime/host_openmp.h"
#include "runtime/team.h"
#include "runtime/thread_limit.h"

namespace sdc {
namespace {

// The other workers of a loop. However the calling thread leaves it, they have stopped by then.
class Assistants {
 public:
  Assistants(Index count, Iterations& iterations, const FunctionRef<>& assist)
      : iterations_(iterations), errands_(count) {
    for (Errand& errand : errands_) {
      if (!errand.start(assist)) break;
    }
  }
  Assistants(const Assistants&) = delete;
  Assistants& operator=(const Assistants&) = delete;
  ~Assistants() { iterations_.stop(); }

  void join() {
    for (Errand& errand : errands_) errand.withdraw();
    for (Errand& errand : errands_) {
      while (!errand.wait_for(kCheckpointInterval)) checkpoint();
    }
  }

 private:
  Iterations& iterations_;
  std::vector<Errand> errands_;
};

}  // namespace

int resolve_threads(Index requested) {
  if (requested > 0) return static_cast<int>(std::min<Index>(requested, thread_ceiling()));
  return thread_role.host_threads > 0 ? thread_role.host_threads : host_thread_limits().allowed();
}

ThreadRole role_to_pass_on() {
  ThreadRole role = thread_role;
  role.host_threads = resolve_threads(0);
  if (openmp_forbids_nesting()) role.is_in_loop = true;
  return role;
}

void detail::run_parallel(int threads, Index count, FunctionRef<Index, int> body, InnerLoops inner_loops) {
  Iterations iterations(count, body);
  if (thread_role.team != nullptr) return thread_role.team->share(iterations, threads);
  ThreadRole role = role_to_pass_on();
  if (role.is_in_loop) return iterations.run(0);
  role.is_in_loop = true;
  role.blas_threads = 1;

  Team team;
  const bool is_shared = inner_loops == InnerLoops::kShared;
  const auto take_part = [&](int worker) { is_shared ? team.work(iterations, worker) : iterations.run(worker); };
  std::atomic<int> workers = 1;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto assist = [&] {
    const auto assisting = scoped_role(role);
    thread_role.is_assisting = true;
    try {
      take_part(workers++);
    } catch (...) {
      iterations.stop();
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  const FunctionRef<> work(assist);
  const auto leading = scoped_role(role);
  Assistants assistants((is_shared ? threads : std::min<Index>(threads, count)) - 1, iterations, work);
  take_part(0);
  assistants.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sdc
