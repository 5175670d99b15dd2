// See formula.h. Recursive descent, in which each rule returns the function that its text stands for.
#include "formula.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "failure.h"
#include "read/number.h"

namespace sdc::cli {
namespace {

// Bounds the depth of the recursion.
constexpr std::size_t kLongestFormula = 1000;

const std::map<std::string, std::string>& named_kernels() {
  static const std::map<std::string, std::string> kernels{{"gaussian", "exp(-r^2/2)"},
                                                          {"exponential", "exp(-r)"},
                                                          {"matern32", "(1+sqrt(3)*r)*exp(-sqrt(3)*r)"},
                                                          {"matern52", "(1+sqrt(5)*r+5*r^2/3)*exp(-sqrt(5)*r)"},
                                                          {"cauchy", "1/(1+r^2)"},
                                                          {"sqrt", "sqrt(r)"}};
  return kernels;
}

const std::map<std::string, double (*)(double), std::less<>>& named_functions() {
  static const std::map<std::string, double (*)(double), std::less<>> functions{
      {"exp", [](double x) { return std::exp(x); }},   {"log", [](double x) { return std::log(x); }},
      {"sqrt", [](double x) { return std::sqrt(x); }}, {"cos", [](double x) { return std::cos(x); }},
      {"sin", [](double x) { return std::sin(x); }},   {"tanh", [](double x) { return std::tanh(x); }},
      {"abs", [](double x) { return std::abs(x); }},   {"sinc", [](double x) { return x == 0 ? 1 : std::sin(x) / x; }}};
  return functions;
}

template <class Operation>
Formula joined(Formula left, Operation operation, Formula right) {
  return
      [left = std::move(left), operation, right = std::move(right)](double r) { return operation(left(r), right(r)); };
}

// NOLINTBEGIN(misc-no-recursion)
class FormulaParser {
 public:
  explicit FormulaParser(std::string_view text) : text_(text), rest_(text) {}

  Formula whole() {
    if (text_.size() > kLongestFormula) throw UsageError("the formula of --kernel is too long");
    Formula found = sum();
    if (!rest_.empty()) refuse();
    return found;
  }

 private:
  [[noreturn]] void refuse() const {
    throw UsageError(
        fmt::format("--kernel takes one of gaussian, exponential, matern32, matern52, cauchy, sqrt, or a "
                    "formula in r, not {}: it {}",
                    excerpt(text_), rest_.empty() ? "ends too soon" : "goes wrong at " + excerpt(rest_)));
  }

  bool take(std::string_view word) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  Formula sum() {
    for (Formula left = product();;) {
      if (take("+")) {
        left = joined(std::move(left), std::plus(), product());
      } else if (take("-")) {
        left = joined(std::move(left), std::minus(), product());
      } else {
        return left;
      }
    }
  }

  Formula product() {
    for (Formula left = power();;) {
      if (take("*")) {
        left = joined(std::move(left), std::multiplies(), power());
      } else if (take("/")) {
        left = joined(std::move(left), std::divides(), power());
      } else {
        return left;
      }
    }
  }

  // -r^2 is -(r^2), and 2^3^2 is 2^9.
  Formula power() {
    if (take("-")) return [inner = power()](double r) { return -inner(r); };
    Formula base = atom();
    if (!take("^") && !take("**")) return base;
    return joined(
        std::move(base), [](double x, double y) { return std::pow(x, y); }, power());
  }

  Formula atom() {
    if (take("(")) {
      Formula inner = sum();
      if (!take(")")) refuse();
      return inner;
    }
    const std::string_view word = rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    if (word.empty()) return [value = number()](double /*r*/) { return value; };
    const auto function = named_functions().find(word);
    if (word != "r" && word != "pi" && function == named_functions().end()) refuse();
    rest_.remove_prefix(word.size());
    if (word == "r") return [](double r) { return r; };
    if (word == "pi") return [](double /*r*/) { return std::numbers::pi; };
    if (!take("") || !rest_.starts_with('(')) refuse();
    return [f = function->second, inner = atom()](double r) { return f(inner(r)); };
  }

  double number() {
    std::size_t end = std::min(rest_.find_first_not_of("0123456789."), rest_.size());
    if (end > 0 && end + 1 < rest_.size() && (rest_[end] == 'e' || rest_[end] == 'E'))
      end = std::min(rest_.find_first_not_of("0123456789", end + 2), rest_.size());
    const std::optional<double> value = parse_real(rest_.substr(0, end));
    if (!value) refuse();
    rest_.remove_prefix(end);
    return *value;
  }

  std::string_view text_, rest_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

bool is_kernel_name(const std::string& text) { return named_kernels().contains(text); }

Formula kernel_formula(const std::string& text) {
  return FormulaParser(is_kernel_name(text) ? named_kernels().at(text) : text).whole();
}

}  // namespace sdc::cli
