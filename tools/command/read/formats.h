// One reader a format. Text comes from plain_text().
#pragma once

#include <string_view>

#include "read/read_matrix.h"

namespace sdc::cli {

bool is_npy(std::string_view bytes);
Dense parse_npy(std::string_view bytes, const ReadOptions& options);

bool is_matrix_market(std::string_view text);
MatrixData parse_matrix_market(std::string_view text, const ReadOptions& options);

// The order, then rows of index, diagonal and off-diagonal entry. A name ending in .dat makes the order alone enough.
bool is_tridiagonal(std::string_view text, bool named_dat);
Tridiagonal parse_tridiagonal(std::string_view text, const ReadOptions& options);

Dense parse_table(std::string_view text, const ReadOptions& options);

}  // namespace sdc::cli
