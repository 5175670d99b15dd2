// One reader a format. Text comes from plain_text(). Binary formats may give values that are not finite.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "read/matrix_data.h"
#include "read/options.h"

namespace sdc::cli {

bool is_zip(std::string_view bytes);
MatrixData parse_npz(std::string_view bytes, const ReadOptions& options);

bool is_mat(std::string_view bytes);
// Structures are searched for arrays down to this depth.
inline constexpr int kDeepestMatField = 8;
// matio verifies neither that the records are whole, nor their checksums. If it would misread any, this returns the
// file with those respelled.
std::optional<std::string> check_and_mend_mat(std::string_view bytes, double memory_limit);
// `path` names a file with these bytes, or is empty.
MatrixData parse_mat(std::string_view bytes, const std::string& path, const ReadOptions& options);
// What superdc-read-mat prints: one .npy array, or the shape, starts, rows and values of compressed columns.
MatrixData parse_mat_reply(std::string_view bytes, const ReadOptions& options);

// By the banner; or, where the name says so, by an attempt at one.
bool is_matrix_market(std::string_view text, const ReadOptions& options);
MatrixData parse_matrix_market(std::string_view text, const ReadOptions& options);

// Rutherford-Boeing too.
bool is_harwell_boeing(std::string_view text);
Sparse parse_harwell_boeing(std::string_view text, const ReadOptions& options);

// The order, then rows of index, diagonal and off-diagonal entry. A name ending in .dat makes the order alone enough.
bool is_tridiagonal(std::string_view text, const ReadOptions& options);
Tridiagonal parse_tridiagonal(std::string_view text, const ReadOptions& options);

// Any other text.
MatrixData parse_text(std::string_view text, const ReadOptions& options);

}  // namespace sdc::cli
