// What one library call runs under: its options, threads, progress and memory limit.
#pragma once

#include <atomic>
#include <chrono>
#include <string_view>

#include "runtime/blas_gate.h"
#include "runtime/options.h"

namespace sdc {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  // The seconds since the last lap.
  double lap() {
    const auto before = start_;
    start_ = Clock::now();
    return std::chrono::duration<double>(start_ - before).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// While it lives it is the call that this thread, and the workers of its loops, work for.
// All methods but begin_stage and finish may be called from any worker.
class Context {
 public:
  explicit Context(const Options& options);
  // For a solve that is one step of the call `whole`. It reports no progress of its own, and is cancelled with that
  // call.
  Context(const Options& options, Context& whole);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  const Options& options() const { return options_; }
  double tol() const { return options_.tol.value_or(0); }
  int threads() const { return threads_; }

  // Starts a stage of `work` units that takes the call's progress from where it stands to the fraction `until`.
  // `name` is a string literal.
  void begin_stage(const char* name, double work, double until = 1);
  // Counts work done, reports it if this is the calling thread, and throws SDC_ERR_CANCELLED once the callback has
  // asked to stop. Call it, with 0 if need be, several times a second.
  void advance(double work = 0);
  // Reports the fraction 1, once.
  void finish();

  // max_memory, or else what the machine and the process's limits allow.
  double memory_limit() const { return memory_limit_; }
  // Fails with SDC_ERR_MEMORY, naming `what`, unless `bytes` fit beside those reserved.
  void require_memory(double bytes, std::string_view what) const;
  // The same, and the bytes then count as held until the call ends.
  void reserve_memory(double bytes, std::string_view what);
  // Fails with SDC_ERR_RANK if rank is over max_rank.
  void check_rank(Index rank) const;

  BlasPause& blas_pause() { return whole_ != nullptr ? whole_->blas_pause() : blas_pause_; }
  // How often a step had to be done again: the statistic "repairs".
  Index repairs() const { return repairs_; }
  void count_repairs(Index count) { repairs_ += count; }

 private:
  void report(double fraction, bool may_wait = true);

  Options options_;
  int threads_;
  double memory_limit_ = 0;
  std::atomic<double> reserved_ = 0;

  Context* outer_;
  Context* whole_ = nullptr;
  BlasPause blas_pause_;
  std::atomic<Index> repairs_ = 0;

  const char* stage_ = "";
  double stage_from_ = 0;
  double stage_until_ = 0;
  double stage_work_ = 1;
  std::atomic<double> stage_done_ = 0;
  double reported_ = 0;
  Stopwatch since_report_;
  std::atomic<bool> cancelled_ = false;
};

// How long a thread that only waits may go without a checkpoint.
inline constexpr std::chrono::milliseconds kCheckpointInterval{50};

// Context::begin_stage and Context::advance of the call that this thread works for, if there is one.
void begin_stage(const char* name, double work);
void checkpoint(double work = 0);

// For a plain pass over columns of that length: true about once in a million entries.
inline bool is_checkpoint_due(Index column, Index rows) { return (column + 1) * rows >> 20 != column * rows >> 20; }

}  // namespace sdc
