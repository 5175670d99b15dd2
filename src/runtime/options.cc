#include "runtime/options.h"

#include <algorithm>
#include <array>
#include <type_traits>

#include "runtime/error.h"

namespace sdc {
namespace {

constexpr Index kLowest = std::numeric_limits<Index>::min();
constexpr Index kHighest = std::numeric_limits<Index>::max();

// Whether an interval holds its end point.
enum class End { kClosed, kOpen };

struct RealKey {
  std::string_view name;
  void (*set)(Options&, double);
  double lower;
  End lower_end;
  double upper;  // always open
};

struct IntegerKey {
  std::string_view name;
  void (*set)(Options&, Index);
  Index least, most;
};

struct StringKey {
  std::string_view name;
  void (*set)(Options&, Index position);
  std::string_view choices;  // separated by kSeparator, in the order of the enumerators
};

constexpr std::string_view kSeparator = ", ";

template <auto member, class Value>
void store(Options& options, Value value) {
  options.*member = static_cast<std::remove_reference_t<decltype(options.*member)>>(value);
}

// begin generated keys (from keys.toml)
// clang-format off
inline constexpr std::array kRealKeys{
    RealKey{"tol", store<&Options::tol>, 0, End::kClosed, 1},
    RealKey{"deflation_tol", store<&Options::deflation_tol>, 0, End::kClosed, 1},
    RealKey{"selection_threshold", store<&Options::selection_threshold>, 0, End::kOpen, 1},
};
inline constexpr std::array kIntegerKeys{
    IntegerKey{"leaf_size", store<&Options::leaf_size>, 0, kHighest},
    IntegerKey{"max_rank", store<&Options::max_rank>, 0, kHighest},
    IntegerKey{"max_memory", store<&Options::max_memory>, 0, kHighest},
    IntegerKey{"threads", store<&Options::threads>, 0, 1024},
    IntegerKey{"seed", store<&Options::seed>, kLowest, kHighest},
    IntegerKey{"oversampling", store<&Options::oversampling>, 0, 10000},
};
inline constexpr std::array kStringKeys{
    StringKey{"method", store<&Options::method>, "auto, superdc, arrowhead, spectral, lapack, slice"},
    StringKey{"eigenvectors", store<&Options::eigenvectors>, "any, factored, explicit"},
    StringKey{"secular", store<&Options::secular>, "hybrid, middle_way, fixed_weight, gragg, left, right"},
};
// clang-format on
// end generated keys

std::string names_of(const auto& keys) {
  std::string names;
  for (const auto& key : keys) names += text(names.empty() ? "" : kSeparator, key.name);
  return names;
}

const auto& find_key(const auto& keys, std::string_view name, const char* type) {
  for (const auto& key : keys) {
    if (key.name == name) return key;
  }
  fail(SDC_ERR_ARGUMENT, "no ", type, " option is named \"", name, "\"; real: ", names_of(kRealKeys),
       "; integer: ", names_of(kIntegerKeys), "; string: ", names_of(kStringKeys));
}

}  // namespace

void Options::set_real(std::string_view key, double value) {
  const RealKey& known = find_key(kRealKeys, key, "real");
  const bool closed = known.lower_end == End::kClosed;
  if (!((closed ? value >= known.lower : value > known.lower) && value < known.upper)) {
    fail(SDC_ERR_ARGUMENT, "option ", key, " is ", value, "; it must lie in ", closed ? "[" : "(", known.lower, ", ",
         known.upper, ")");
  }
  known.set(*this, value);
}

void Options::set_int(std::string_view key, Index value) {
  const IntegerKey& known = find_key(kIntegerKeys, key, "integer");
  if (value < known.least) fail(SDC_ERR_ARGUMENT, "option ", key, " is ", value, "; the least is ", known.least);
  if (value > known.most) fail(SDC_ERR_ARGUMENT, "option ", key, " is ", value, "; the most is ", known.most);
  known.set(*this, value);
}

void Options::set_string(std::string_view key, std::string_view value) {
  const StringKey& known = find_key(kStringKeys, key, "string");
  std::string_view rest = known.choices;
  for (Index position = 0; !rest.empty(); ++position) {
    const std::string_view choice = rest.substr(0, rest.find(kSeparator));
    if (choice == value) return known.set(*this, position);
    rest.remove_prefix(std::min(rest.size(), choice.size() + kSeparator.size()));
  }
  fail(SDC_ERR_ARGUMENT, "option ", key, " is \"", value, "\"; it must be one of ", known.choices);
}

}  // namespace sdc
