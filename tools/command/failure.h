// What ends the command early, and the helpers that word it.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace sdc::cli {

using Index = std::int64_t;

// Bad input or a failed step: exit status 1.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Wrong usage: exit status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Line 0 stands for none.
[[noreturn]] void throw_failure(Index line, const std::string& cause);

template <class... Parts>
[[noreturn]] void fail_at(Index line, fmt::format_string<const Parts&...> format, const Parts&... parts) {
  throw_failure(line, fmt::format(format, parts...));
}

template <class... Parts>
[[noreturn]] void fail(fmt::format_string<const Parts&...> format, const Parts&... parts) {
  throw_failure(0, fmt::format(format, parts...));
}

// The start of a piece of input, in quotation marks.
std::string excerpt(std::string_view text);

// "-" is called "standard input".
std::string input_name(const std::string& path);

// Runs a step and puts the file's name in front of whatever goes wrong in it.
template <class Step>
auto about_file(const std::string& name, const Step& step) {
  try {
    return step();
  } catch (const Failure& failure) {
    fail("{}: {}", name, failure.what());
  } catch (const std::bad_alloc&) {
    fail("{}: out of memory", name);
  }
}

}  // namespace sdc::cli
