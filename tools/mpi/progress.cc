#include "progress.h"

#include <algorithm>

namespace sdc::mpi {
namespace {

// Only finish() reports 1.
constexpr double kNearlyDone = 0.999;

void cancel_if_asked(int32_t answer) {
  if (answer != 0) fail(SDC_ERR_CANCELLED, "cancelled by the progress callback");
}

}  // namespace

Progress::Progress(const Team& team) : team_(team) {
  sdc_thread_get_progress(&callback_, &user_);
  sdc_thread_set_progress(nullptr, nullptr);
}

Progress::~Progress() { sdc_thread_set_progress(callback_, user_); }

void Progress::begin_stage(const char* name, double until) {
  stage_ = name;
  stage_from_ = step_until_ = stage_until_;
  stage_until_ = until;
}

void Progress::finish() {
  team_.together([&] {
    if (callback_ != nullptr) cancel_if_asked(callback_(user_, stage_, 1));
  });
}

int32_t Progress::report_within_step(double share) {
  reported_ = std::max(reported_, std::min(step_from_ + share * (step_until_ - step_from_), kNearlyDone));
  return callback_(user_, stage_, reported_);
}

Progress::Relay::Relay(Progress& progress, double share) {
  if (progress.callback_ == nullptr) return;
  progress.step_from_ = progress.step_until_;
  progress.step_until_ = progress.stage_from_ + share * (progress.stage_until_ - progress.stage_from_);
  cancel_if_asked(progress.report_within_step(0));
  sdc_thread_set_progress([](void* self, const char*,
                             double fraction) { return static_cast<Progress*>(self)->report_within_step(fraction); },
                          &progress);
}

Progress::Relay::~Relay() { sdc_thread_set_progress(nullptr, nullptr); }

}  // namespace sdc::mpi
