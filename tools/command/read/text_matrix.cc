// Which reading a text gets. The plain ones come first, and the others only where those fail, so that no new reading
// changes an old result.
#include "read/asymmetry.h"
#include "read/formats.h"
#include "read/number.h"
#include "read/ragged.h"
#include "read/table.h"

namespace sdc::cli {
namespace {

// Fortran's (re,im) as re+imj. A pair in quotation marks is a label, and stays.
std::string without_pairs(std::string_view text) {
  constexpr std::size_t kLongestPair = 200;
  std::string out;
  for (std::size_t open = 0; (open = text.find('(')) != std::string_view::npos;) {
    out += text.substr(0, open);
    text.remove_prefix(open);
    const std::string_view pair = text.substr(0, text.substr(0, kLongestPair).find(')') + 1);
    const std::size_t comma = pair.find(',');
    std::optional<double> re, im;
    if (comma != std::string_view::npos && !out.ends_with('"')) {
      re = parse_real(trimmed(pair.substr(1, comma - 1)));
      im = parse_real(trimmed(pair.substr(comma + 1, pair.size() - comma - 2)));
    }
    // Fixed-width formats leave no blank between two pairs.
    out += re && im ? fmt::format("{}{:#}{:+#}j", out.ends_with('j') ? " " : "", *re, *im) : "(";
    text.remove_prefix(re && im ? pair.size() : 1);
  }
  return out += text;
}

bool is_tridiagonal_layout(TextLayout layout) { return layout >= TextLayout::kTridiagonal; }

std::optional<MatrixData> parse_ragged(std::string_view text, const ReadOptions& options) {
  if (!(options.square || options.general) || options.hints.layout >= TextLayout::kFreedoms) return {};
  try {
    // Half a table is a Hermitian matrix or a triangular one, and only the first kind of caller knows which.
    if (auto half = options.square ? parse_half_table(text, options) : std::nullopt) return std::move(*half);
    return parse_order_then_entries(text, options);
  } catch (const Failure&) {
    return {};
  }
}

Sparse parse_bidiagonal(std::string_view text, ReadOptions options) {
  const bool was_guessed = std::exchange(options.hints.layout, TextLayout::kTridiagonal) == TextLayout::kDetect;
  Sparse a = to_sparse(parse_tridiagonal(text, options), Triangle::kUpper);
  if (was_guessed)
    options.warn("it was read as bidiagonal, but could be tridiagonal; --layout bidiagonal or tridiagonal settles it");
  return a;
}

MatrixData parse_general(std::string_view text, const ReadOptions& options) {
  const TextLayout layout = options.hints.layout;
  if (layout == TextLayout::kBidiagonal || (layout == TextLayout::kDetect && is_tridiagonal(text, options)))
    return parse_bidiagonal(text, options);
  if (is_tridiagonal_layout(layout)) return parse_tridiagonal(text, options);
  return table_as_general(read_table(text, options), options);
}

MatrixData parse_plainly(std::string_view text, const ReadOptions& options) {
  const TextLayout layout = options.hints.layout;
  if (options.general) return parse_general(text, options);
  if (!options.square) return table_as_array(read_table(text, options), options);
  if (!is_tridiagonal_layout(layout) && (layout != TextLayout::kDetect || !is_tridiagonal(text, options))) {
    return table_as_matrix(read_table(text, options), options);
  }
  Tridiagonal a = parse_tridiagonal(text, options);
  if (layout == TextLayout::kDetect && a.diagonal.size() == 3) {
    const auto dense = parse_ragged(text, options);
    if (dense && is_nearly_hermitian(*dense)) {
      options.warn("it was read as tridiagonal, but could be dense; --layout tridiagonal or dense settles it");
    }
  }
  return a;
}

MatrixData parse_plain_or_ragged(std::string_view text, const ReadOptions& options) {
  try {
    return parse_plainly(text, options);
  } catch (const Failure&) {
    if (auto ragged = parse_ragged(text, options)) return std::move(*ragged);
    throw;
  }
}

}  // namespace

MatrixData parse_text(std::string_view text, const ReadOptions& options) {
  try {
    return parse_plain_or_ragged(text, options);
  } catch (const Failure&) {
    if (text.find('(') == std::string_view::npos) throw;
    const std::string respelled = without_pairs(text);
    if (respelled == text) throw;
    return parse_plain_or_ragged(respelled, options);
  }
}

}  // namespace sdc::cli
