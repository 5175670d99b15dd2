// Which of the arrays in a file is meant.
#pragma once

#include <string>
#include <vector>

#include "read/options.h"

namespace sdc::cli {

struct Variable {
  std::string name;  // with dots for the fields of a structure
  std::vector<Index> shape;
};

// The place of the one that the hints name, or else of the only one that can serve. Single numbers give way to arrays,
// and other arrays to square ones where a matrix is wanted.
std::size_t choose_variable(const std::vector<Variable>& numeric, const ReadOptions& options);

}  // namespace sdc::cli
