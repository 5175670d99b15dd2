// Numbers in text, whatever the locale.
#pragma once

#include <optional>
#include <string_view>

#include "failure.h"

namespace sdc::cli {

// The whole word as a real number, with Fortran's exponents (1D+3, 1.0+300) too. May be NaN or infinite.
std::optional<double> parse_real(std::string_view word);

// These fail on a missing or unfit word, naming the line and `what` was expected.
double finite_real(std::string_view word, Index line, const char* what);
Index whole_number(std::string_view word, Index line, const char* what);
// Fails unless `rest` holds no further word.
void expect_end(std::string_view rest, Index line);

struct CellValue {
  double re = 0, im = 0;
  bool is_complex = false;
};

// As parse_real, but also with a decimal comma, and complex numbers such as 1+2j, (1+2j) and 2i.
std::optional<CellValue> parse_cell(std::string_view cell);

// Whether text was probably meant as a value, sound or not: "2.5x", "-", "n/a".
bool resembles_number(std::string_view cell);

bool is_digits(std::string_view cell);
inline bool is_number(std::string_view cell) { return parse_cell(cell).has_value(); }
inline bool is_label(std::string_view cell) { return !cell.empty() && !resembles_number(cell); }

}  // namespace sdc::cli
