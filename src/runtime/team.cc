#include "runtime/team.h"

#include <exception>
#include <utility>

#include "runtime/context.h"
#include "runtime/error.h"
#include "runtime/spin.h"
#include "runtime/thread_role.h"

namespace sdc {
namespace {

// Loops that lie deeper still run serially.
void run_inner(Iterations& inner, int worker) {
  const auto restored = scoped_role(thread_role);
  thread_role.team = nullptr;
  inner.run(worker);
}

}  // namespace

// An inner loop that others may join. It lies on its owner's stack, and the team's lock guards it.
struct Team::Offer {
  Iterations& iterations;
  const int threads;
  int joined = 1;
  int helping = 0;
  bool has_failed = false;
  std::exception_ptr failure = nullptr;
  Offer* next = nullptr;
};

void Team::announce(FunctionRef<> change) {
  {
    const std::lock_guard lock(mutex_);
    change();
  }
  // Only now, or a spinning worker would find the lock taken and go to sleep.
  ++changes_;
  changed_.notify_all();
}

template <class Condition>
bool Team::await(std::unique_lock<std::mutex>& lock, const Condition& is_ready) {
  while (!is_ready()) {
    const Index seen = changes_;
    lock.unlock();
    const bool has_changed = spin_until([&] { return changes_ != seen; });
    lock.lock();
    if (!has_changed) return changed_.wait_for(lock, kCheckpointInterval, is_ready);
  }
  return true;
}

void Team::work(Iterations& outer, int worker) {
  {
    announce([this] { ++in_outer_loop_; });
    const AtExit leave([this] { announce([this] { --in_outer_loop_; }); });
    const auto restored = scoped_role(thread_role);
    thread_role.team = this;
    outer.run(worker);
  }
  help();
}

void Team::help() {
  Offer* open = nullptr;
  const auto has_work_or_is_over = [&] {
    open = offers_;
    while (open != nullptr && !(open->joined < open->threads && open->iterations.has_more())) open = open->next;
    return open != nullptr || in_outer_loop_ == 0;
  };
  for (;; checkpoint()) {
    std::unique_lock lock(mutex_);
    if (!await(lock, has_work_or_is_over)) continue;
    if (open == nullptr) return;
    const int worker = open->joined++;
    ++open->helping;
    lock.unlock();
    join(*open, worker);
  }
}

void Team::join(Offer& offer, int worker) {
  const AtExit leave([&] { announce([&] { --offer.helping; }); });
  try {
    run_inner(offer.iterations, worker);
  } catch (...) {
    offer.iterations.stop();
    announce([&] {
      if (!std::exchange(offer.has_failed, true)) offer.failure = std::current_exception();
    });
    throw;
  }
}

void Team::share(Iterations& inner, int threads) {
  Offer offer{inner, threads};
  {
    announce([&] { offer.next = std::exchange(offers_, &offer); });
    const AtExit withdraw([&] {
      inner.stop();
      std::unique_lock lock(mutex_);
      Offer** link = &offers_;
      while (*link != &offer) link = &(*link)->next;
      *link = offer.next;
      while (!await(lock, [&] { return offer.helping == 0; })) continue;
    });
    run_inner(inner, 0);
  }
  if (offer.failure) std::rethrow_exception(offer.failure);
  // What unwinds a thread that ends is no exception that could be passed on.
  if (offer.has_failed) fail(SDC_ERR_CANCELLED, "a callback ended its thread");
}

}  // namespace sdc
