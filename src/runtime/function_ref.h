// A reference to a callable that, unlike std::function, never allocates. The callable must outlive it.
#pragma once

namespace sdc {

template <class... Arguments>
class FunctionRef {
 public:
  template <class F>
  FunctionRef(const F& f)  // NOLINT(google-explicit-constructor): a lambda is passed in its place
      : callable_(&f), call_([](const void* at, Arguments... given) { (*static_cast<const F*>(at))(given...); }) {}

  void operator()(Arguments... given) const { call_(callable_, given...); }

 private:
  const void* callable_;
  void (*call_)(const void*, Arguments...);
};

}  // namespace sdc
