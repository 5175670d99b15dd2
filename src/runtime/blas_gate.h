// Every call into BLAS or LAPACK passes this gate. It admits no more threads than the loaded library can take, keeps
// that library from starting threads inside ours, and makes sure that OpenBLAS has the memory it would wait for.
#pragma once

#include <atomic>

#include "runtime/function_ref.h"

namespace sdc {

// What a routine asks of OpenBLAS.
enum class BlasDemand {
  kNothing,  // only rotations and swaps of short vectors
  kBuffer,   // one of its work buffers, but it is too small a job for threads
  kThreads,  // a buffer, and threads unless it is held back
};

// The gate is held while this lives. No callback or checkpoint may happen meanwhile.
class BlasCall {
 public:
  explicit BlasCall(BlasDemand demand = BlasDemand::kThreads);
  BlasCall(const BlasCall&) = delete;
  BlasCall& operator=(const BlasCall&) = delete;
  ~BlasCall();

 private:
  bool is_admitted_ = false;
  bool is_counted_by_call_ = false;
  // The cap that it put on BLAS's threads, if any, and the calling thread's own setting before.
  int cap_ = 0;
  int setting_found_ = 0;
};

// Lets one library call keep its workers out of BLAS while a callback runs. The callback may then use a serial
// OpenBLAS itself, and sees the host's own thread count.
class BlasPause {
 public:
  // Without `wait` it fails rather than wait for a worker that is inside.
  bool begin(bool wait);
  void end() { is_paused_ = false; }

 private:
  friend class BlasCall;
  std::atomic<int> inside_ = 0;
  std::atomic<bool> is_paused_ = false;
};

// Runs work(), whose BLAS calls may each use up to `threads` threads, or as many as the host allows if that is fewer.
void run_with_threaded_blas(int threads, FunctionRef<> work);

// How many threads the gate admits at once.
int blas_callers();

// Tells the gate whether the process's address space is limited. Each library call does so when it starts.
void note_address_space_limit(bool is_limited);

}  // namespace sdc
