#include "request.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "library.h"
#include "read/number.h"
#include "read/text.h"
#include "write/array_writer.h"

namespace sdc::cli {
namespace {

[[noreturn]] void refuse(const std::string& flag, std::string_view text, std::string_view wanted) {
  throw UsageError(fmt::format("{} takes {}, not {}", flag, wanted, excerpt(text)));
}

// NaN for what is not a number.
double number(std::string_view text) { return parse_real(trimmed(text)).value_or(NAN); }

bool is_whole(double value) { return value >= 0 && value <= 0x1p62 && value == std::floor(value); }

bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1"; }

void check_formats(const Request& request) {
  for (const auto& [flag, path] :
       {std::pair("--vectors", request.vectors), {"--right-vectors", request.right_vectors}}) {
    if (!array_format(path)) refuse(flag, path, "a name ending in .npy, .mtx, .csv, .tsv or .txt");
  }
  const std::string plot = extension(request.plot), output = extension(request.output);
  if (!plot.empty() && plot != ".svg") refuse("--plot", request.plot, "a name ending in .svg");
  for (const char* unwritable : {".gz", ".npz", ".mat", ".xlsx", ".h5"}) {
    if (output == unwritable) refuse("--output", request.output, "a name for text, .npy, .mtx or .csv");
  }
  if (request.json && array_format(request.output).value_or(ArrayFormat::kSpaces) != ArrayFormat::kSpaces) {
    refuse("--output", request.output, "a name for JSON when --json is given");
  }
}

}  // namespace

double real_argument(const std::string& flag, const std::string& text) {
  if (!std::isfinite(number(text))) refuse(flag, text, "a finite number");
  return number(text);
}

std::complex<double> complex_argument(const std::string& flag, const std::string& text) {
  const std::optional<CellValue> cell = parse_cell(trimmed(text));
  if (!cell || !cell->is_complex) return real_argument(flag, text);
  if (!std::isfinite(cell->re) || !std::isfinite(cell->im)) refuse(flag, text, "a finite number");
  return {cell->re, cell->im};
}

Index whole_argument(const std::string& flag, const std::string& text) {
  if (!is_whole(number(text))) refuse(flag, text, "a whole number, 0 or more");
  return static_cast<Index>(number(text));
}

Index bytes_argument(const std::string& flag, const std::string& text) {
  std::string digits = lower_case(text);
  if (digits.ends_with('b')) digits.pop_back();
  const std::size_t unit = digits.empty() ? std::string_view::npos : std::string_view("kmgt").find(digits.back());
  if (unit != std::string_view::npos) digits.pop_back();
  const double bytes = std::ceil(number(digits) * (unit == std::string_view::npos ? 1 : std::pow(1000, unit + 1)));
  if (!is_whole(bytes)) refuse(flag, text, "a number of bytes, such as 500M or 2G");
  return static_cast<Index>(bytes);
}

double shift_argument(const std::string& text) {
  if (std::isnan(number(text))) refuse("SHIFT", text, "a number");
  return number(text);
}

RangeArgument range_argument(const std::string& text) {
  const std::size_t colon = text.find(':');
  const bool has_count = colon + 1 < text.size();
  const double first = colon == 0 ? 0 : number(text.substr(0, colon));
  const double count = has_count ? number(text.substr(colon + 1)) : 0;
  if (colon == std::string::npos || !is_whole(std::abs(first)) || !is_whole(count)) {
    refuse("--range", text, "FIRST:COUNT, such as 0:10 for the ten lowest or -10:10 for the ten highest");
  }
  return {static_cast<Index>(first), has_count ? std::optional(static_cast<Index>(count)) : std::nullopt};
}

Interval interval_argument(const std::string& text) {
  const std::size_t colon = text.find(':');
  const Interval interval{colon == 0 ? -HUGE_VAL : number(text.substr(0, colon)),
                          colon + 1 == text.size() ? HUGE_VAL : number(text.substr(colon + 1))};
  if (colon == std::string::npos || !(interval.lo <= interval.hi)) {
    refuse("--interval", text, "LO:HI with LO at most HI, such as 0:2.5");
  }
  return interval;
}

bool prints_values(const Request& request) {
  if (!request.output.empty()) return false;
  return request.json || (request.action != Action::kInfo && !is_standard_output(request.vectors) &&
                          !is_standard_output(request.right_vectors) && !is_standard_output(request.save) &&
                          !is_standard_output(request.plot));
}

void check_file_names(const Request& request) {
  check_formats(request);
  using Named = std::pair<const char*, std::string>;
  const std::vector<Named> outputs{prints_values(request) ? Named{"--json", "-"} : Named{"--output", request.output},
                                   {"--vectors", request.vectors},
                                   {"--right-vectors", request.right_vectors},
                                   {"--save", request.save},
                                   {"--plot", request.plot}};
  for (auto one = outputs.begin(); one != outputs.end(); ++one) {
    for (const std::string& input : {request.input, request.mass, request.noise}) {
      if (same_file(one->second, input))
        throw UsageError(fmt::format("{} would replace the input, {}", one->first, input));
    }
    for (auto other = one + 1; other != outputs.end(); ++other) {
      if (same_file(one->second, other->second) ||
          (is_standard_output(one->second) && is_standard_output(other->second))) {
        throw UsageError(fmt::format("{} and {} would both write to {}", one->first, other->first,
                                     other->second == "-" ? "standard output" : other->second));
      }
    }
  }
  if (std::ranges::count(
          std::vector{request.input, request.mass, request.noise, request.operand, request.function_values}, "-") > 1) {
    throw UsageError("only one file can come from standard input");
  }
}

double memory_limit(const Request& request) {
  Index bytes = request.max_memory;
  if (bytes <= 0) require(sdc_memory_limit(&bytes));
  return static_cast<double>(bytes);
}

}  // namespace sdc::cli
