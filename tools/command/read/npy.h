// NumPy's .npy format, versions 1 to 3: a Python dictionary as text, then the array's bytes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "read/matrix_data.h"

namespace sdc::cli {

bool is_npy(std::string_view bytes);

struct NpyHeader {
  std::string type;  // such as "<f8"; empty for records
  std::vector<Index> shape;
  bool column_major = false;

  bool holds_numbers() const;
};

// Leaves `bytes` at the data.
NpyHeader take_npy_header(std::string_view& bytes);
// The values in the file's order. Leaves `bytes` after them.
Values take_npy_values(const NpyHeader& header, std::string_view& bytes, double memory_limit);
// One array of at most two dimensions, and nothing after it.
Dense parse_npy(std::string_view bytes, double memory_limit);

// All that goes before the data.
std::string npy_header_bytes(const NpyHeader& header);

// Such as "3-by-4".
std::string shape_text(const std::vector<Index>& shape);

}  // namespace sdc::cli
