// What is done however a scope is left: a callback may throw, or end its thread.
#pragma once

#include <utility>

namespace sdc {

template <class Action>
class AtExit {
 public:
  explicit AtExit(Action action) : action_(std::move(action)) {}
  AtExit(const AtExit&) = delete;
  AtExit& operator=(const AtExit&) = delete;
  ~AtExit() { action_(); }

 private:
  Action action_;
};

// Gives the variable that value for as long as the result lives.
template <class T>
[[nodiscard]] auto scoped_value(T& variable, const T& value) {
  const T found = variable;
  variable = value;
  return AtExit([&variable, found] { variable = found; });
}

}  // namespace sdc
