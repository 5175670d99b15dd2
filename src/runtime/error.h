// The one exception type. capi/ turns it into a status and a message.
#pragma once

#include <complex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "superdc.h"

namespace sdc {

class Error : public std::runtime_error {
 public:
  Error(sdc_status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  sdc_status status() const { return status_; }

 private:
  sdc_status status_;
};

// Six significant digits, whatever the locale.
std::string number_text(double value);

// Joins strings, characters and numbers.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::string out;
  const auto append = [&out]<class P>(const P& part) {
    if constexpr (std::is_floating_point_v<P>) {
      out += number_text(part);
    } else if constexpr (std::is_same_v<P, std::complex<double>>) {
      out += number_text(part.real()) + (std::signbit(part.imag()) ? " - " : " + ") +
             number_text(std::abs(part.imag())) + "i";
    } else if constexpr (std::is_integral_v<P> && !std::is_same_v<P, char>) {
      out += std::to_string(part);
    } else {
      out += part;
    }
  };
  (append(parts), ...);
  return out;
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(sdc_status status, const Parts&... parts) {
  throw Error(status, text(parts...));
}

}  // namespace sdc
