// What a solve was planned to do, as its user may see it. Plain data, so that a thread can keep that of its last solve.
#pragma once

#include <array>
#include <span>
#include <string>

namespace sdc {

struct Step {
  // A string literal.
  const char* name = nullptr;
  // Estimated wall time; 0 where there is no estimate.
  double seconds = 0;
};

class Steps {
 public:
  void add(const char* name, double seconds = 0) { steps_.at(count_++) = {name, seconds}; }
  std::span<const Step> all() const { return {steps_.data(), count_}; }
  double seconds() const;
  // Such as "counts (0.21 s), inverse iteration (0.08 s); 96 MB". Empty without steps.
  std::string text() const;

  // The estimated peak, beside the matrix.
  double bytes = 0;

 private:
  std::array<Step, 8> steps_{};
  std::size_t count_ = 0;
};

}  // namespace sdc
