#include "failure.h"

#include "escape.h"

namespace sdc::cli {

void throw_failure(Index line, const std::string& cause) {
  throw Failure(line > 0 ? fmt::format("line {}: {}", line, cause) : cause);
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  return fmt::format("\"{}{}\"", printable(text.substr(0, kLongest)), text.size() > kLongest ? "..." : "");
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

}  // namespace sdc::cli
