// Matrices whose lines differ in length. Each reader gives nothing if the text has another form.
#pragma once

#include <optional>
#include <string_view>

#include "read/matrix_data.h"
#include "read/options.h"

namespace sdc::cli {

// A line with the order, once or twice, and then the entries by rows. Real ones may be cut into lines in any way, as
// Fortran's list-directed output is. Triplets may follow instead, if the line has the order and their number.
std::optional<MatrixData> parse_order_then_entries(std::string_view text, const ReadOptions& options);

// The triangle that the options name, with the other one empty, absent or marked as missing.
std::optional<Dense> parse_half_table(std::string_view text, const ReadOptions& options);

}  // namespace sdc::cli
