#include "read/variables.h"

#include <algorithm>

#include "read/npy.h"

namespace sdc::cli {
namespace {

constexpr std::size_t kMostListed = 12;

int fitness(const Variable& variable, const ReadOptions& options) {
  const auto& shape = variable.shape;
  if (shape.size() > 2 || std::ranges::count(shape, 0) > 0) return 0;
  if (std::ranges::count(shape, 1) == std::ssize(shape)) return 1;
  if (shape.size() < 2) return 2;
  return (options.square ? shape[0] == shape[1] : options.general && std::min(shape[0], shape[1]) > 1) ? 3 : 2;
}

std::string listed(const std::vector<Variable>& variables) {
  std::string list;
  for (std::size_t k = 0; k < std::min(variables.size(), kMostListed); ++k) {
    list += fmt::format("{}{} ({})", k == 0 ? "" : ", ", excerpt(variables[k].name), shape_text(variables[k].shape));
  }
  return variables.size() > kMostListed ? fmt::format("{} and {} more", list, variables.size() - kMostListed) : list;
}

}  // namespace

std::size_t choose_variable(const std::vector<Variable>& numeric, const ReadOptions& options) {
  if (numeric.empty()) fail("it holds no array of numbers");
  const auto place_of = [&](const std::string& name) -> std::size_t {
    return std::ranges::find(numeric, name, &Variable::name) - numeric.begin();
  };
  if (const std::string& name = options.hints.variable; !name.empty()) {
    if (place_of(name) < numeric.size()) return place_of(name);
    fail("it holds no array of numbers named {}; {} takes one of {}", excerpt(name), options.hints.variable_flag,
         listed(numeric));
  }
  // The SuiteSparse collection keeps its matrix here, among others of the same shape.
  if ((options.square || options.general) && place_of("Problem.A") < numeric.size()) return place_of("Problem.A");
  const auto rank = [&](const Variable& variable) { return fitness(variable, options); };
  const auto best = std::ranges::max_element(numeric, {}, rank);
  if (std::ranges::count(numeric, rank(*best), rank) == 1) return best - numeric.begin();
  fail("it holds several arrays; pass {} with one of {}", options.hints.variable_flag, listed(numeric));
}

}  // namespace sdc::cli
