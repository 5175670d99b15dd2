// Progress and cancellation of a collective call.
#pragma once

#include "team.h"

namespace sdc::mpi {

// Takes over this thread's progress callback while it lives, so that the many calls to libsuperdc within one call to
// this library appear as one fraction that rises from 0 to 1. All ranks use it alike, with or without a callback.
class Progress {
 public:
  explicit Progress(const Team& team);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // The stage lasts until this fraction of the whole call.
  void begin_stage(const char* name, double until);

  // Team::together for long work, which brings the stage to this share of its length. A cancellation is a failure
  // like any other: the other ranks learn of it when their own work ends.
  template <class Work>
  void step(double share, const Work& work) {
    team_.together([&] {
      const Relay relay(*this, share);
      work();
    });
  }

  // Collective. Reports 1.
  void finish();

 private:
  // Reports the start of a step, and passes on libsuperdc's reports while it lives.
  class Relay {
   public:
    Relay(Progress& progress, double share);
    Relay(const Relay&) = delete;
    Relay& operator=(const Relay&) = delete;
    ~Relay();
  };

  // Returns the callback's answer.
  int32_t report_within_step(double share);

  const Team& team_;
  sdc_progress_fn callback_ = nullptr;
  void* user_ = nullptr;
  const char* stage_ = "";
  // Fractions of the whole call.
  double stage_from_ = 0, stage_until_ = 0;
  double step_from_ = 0, step_until_ = 0;
  double reported_ = 0;
};

}  // namespace sdc::mpi
