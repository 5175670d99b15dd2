// The one exception barrier. Every entry point that can fail runs inside it.
#pragma once

#include <optional>

#include "capi/arguments.h"
#include "capi/handles.h"
#include "runtime/context.h"
#include "runtime/host_thread.h"

namespace sdc {

// Runs body() in the default floating-point mode, and turns whatever it throws into a status and a message. Only the
// unwinding of a thread that ends inside a callback passes, so nothing from here to a callback may be noexcept.
sdc_status guarded(const char* function, FunctionRef<> body);

// The part of an entry point that computes: returns work(context), and reports the end of the call.
template <class Work>
auto run_call(const Options& options, const Work& work) {
  Context context(options);
  if constexpr (std::is_void_v<decltype(work(context))>) {
    run_with_enough_stack([&] { work(context); });
    context.finish();
  } else {
    std::optional<decltype(work(context))> result;
    run_with_enough_stack([&] { result.emplace(work(context)); });
    context.finish();
    return std::move(result).value();  // NOLINT(bugprone-unchecked-optional-access): the work has set it or thrown
  }
}

// *out is a new handle holding make(), or NULL.
template <class Handle, class Make>
sdc_status create_handle(const char* function, Handle** out, const Make& make) {
  return guarded(function, [&] {
    require_pointer(out, "out");
    *out = nullptr;
    *out = std::make_unique<Handle>(Handle{make()}).release();
  });
}

// For constructors: make(T{}, context) returns a StructuredMatrix, with T the scalar that `type` names.
template <class Make>
sdc_status create_matrix(const char* function, sdc_scalar type, const sdc_options* opts, sdc_hss** out,
                         const Make& make) {
  return create_handle(function, out, [&] {
    return run_call(options_of(opts), [&](Context& context) {
      context.begin_stage("building", 1, 0);
      StructuredMatrix a = with_scalar(type, [&](auto scalar) { return make(scalar, context); });
      a.is_complex = type == SDC_C128;
      return a;
    });
  });
}

}  // namespace sdc
