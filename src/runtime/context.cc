#include "runtime/context.h"

#include <algorithm>
#include <utility>

#include "runtime/error.h"
#include "runtime/host_thread.h"
#include "runtime/memory_limit.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr double kReportStep = 0.01;
constexpr double kReportSeconds = 0.1;
// A report is put off while a worker is inside BLAS, but for no longer than this.
constexpr double kOverdueSeconds = 0.25;

std::string bytes_text(double bytes) { return bytes < 1e18 ? text(static_cast<Index>(bytes)) : text(bytes); }

// The host's limits may change at any time, and all steps of a call must see the same.
int settle_threads(Index requested) {
  thread_role.host_threads = resolve_threads(0);
  return resolve_threads(requested);
}

}  // namespace

Context::Context(const Options& options)
    : options_(options), threads_(settle_threads(options.threads)), outer_(thread_role.context) {
  if (options_.progress == nullptr) {
    options_.progress = thread_role.progress;
    options_.progress_user = thread_role.progress_user;
  }
  // Its system calls are a good part of a small solve.
  const double address_space = os::address_space_limit();
  note_address_space_limit(is_finite(address_space));
  memory_limit_ = options.max_memory > 0 ? static_cast<double>(options.max_memory) : available_memory(address_space);
  // Last, since no destructor would undo it after a failure to allocate.
  thread_role.context = this;
}

Context::Context(const Options& options, Context& whole)
    : options_(options),
      threads_(resolve_threads(options.threads)),
      memory_limit_(whole.memory_limit()),
      outer_(std::exchange(thread_role.context, this)),
      whole_(&whole) {}

Context::~Context() {
  thread_role.context = outer_;
  if (outer_ == nullptr) thread_role.host_threads = 0;
}

void Context::begin_stage(const char* name, double work, double until) {
  stage_ = name;
  stage_from_ = reported_;
  stage_until_ = std::max(until, reported_);
  stage_work_ = work > 0 ? work : 1;
  stage_done_ = 0;
  if (whole_ == nullptr) report(reported_);
}

void Context::advance(double work) {
  if (whole_ != nullptr) return whole_->advance();
  if (options_.progress == nullptr) return;
  const double done = work > 0 ? stage_done_ += work : stage_done_.load();
  if (cancelled_) fail(SDC_ERR_CANCELLED, "cancelled by the progress callback");
  if (thread_role.is_assisting) return;
  // Only finish() reports 1.
  const double fraction = stage_from_ + (stage_until_ - stage_from_) * std::min(done / stage_work_, 0.999);
  const double silence = since_report_.seconds();
  if (fraction >= reported_ + kReportStep || silence >= kReportSeconds) report(fraction, silence >= kOverdueSeconds);
}

void Context::finish() {
  if (reported_ < 1) report(1);
}

void Context::report(double fraction, bool may_wait) {
  if (options_.progress == nullptr || !blas_pause_.begin(may_wait)) return;
  const std::unique_ptr<BlasPause, void (*)(BlasPause*)> resumer(&blas_pause_, [](BlasPause* pause) { pause->end(); });
  reported_ = std::max(reported_, fraction);
  try {
    int32_t answer = 0;
    call_back([&] { answer = options_.progress(options_.progress_user, stage_, reported_); });
    if (answer != 0) fail(SDC_ERR_CANCELLED, "cancelled by the progress callback");
  } catch (...) {
    // The other workers stop too, also if the callback threw or ended its thread.
    cancelled_ = true;
    throw;
  }
  since_report_.lap();
}

void Context::require_memory(double bytes, std::string_view what) const {
  const double needed = reserved_ + bytes;
  if (needed <= memory_limit_) return;
  fail(SDC_ERR_MEMORY, what, " needs at least ", bytes_text(needed), " bytes, but ",
       options_.max_memory > 0 ? "max_memory is " : "this process can have only ", bytes_text(memory_limit_));
}

void Context::reserve_memory(double bytes, std::string_view what) {
  require_memory(bytes, what);
  reserved_ += bytes;
}

void Context::check_rank(Index rank) const {
  if (options_.max_rank > 0 && rank > options_.max_rank) {
    fail(SDC_ERR_RANK, "the off-diagonal rank reaches ", rank, ", over max_rank = ", options_.max_rank,
         "; raise max_rank or tol");
  }
}

void begin_stage(const char* name, double work) {
  if (thread_role.context != nullptr) thread_role.context->begin_stage(name, work);
}

void checkpoint(double work) {
  if (thread_role.context != nullptr) thread_role.context->advance(work);
}

}  // namespace sdc
