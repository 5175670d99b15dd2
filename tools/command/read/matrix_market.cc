// NIST's Matrix Market exchange format.
#include <algorithm>
#include <initializer_list>

#include "read/formats.h"
#include "read/number.h"
#include "read/symmetry.h"
#include "read/text.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr int kLinesBeforeBanner = 20;

struct MarketHeader {
  bool is_vector = false, is_array = false, is_complex = false, is_pattern = false;
  Symmetry symmetry = Symmetry::kGeneral;
  Index rows = 0, cols = 0, entries = 0;
  Index size_line = 0;

  // The first row that an array file stores of a column.
  Index first_row(Index col) const { return symmetry == Symmetry::kGeneral ? 0 : col + (symmetry == Symmetry::kSkew); }
};

// Leaves `words` at what follows "%%MatrixMarket".
bool find_banner(Lines& lines, std::string_view& words) {
  for (int k = 0; k < kLinesBeforeBanner && lines.next_raw(); ++k) {
    words = trimmed(lines.text());
    if (!words.starts_with('%')) continue;
    words.remove_prefix(std::min(words.find_first_not_of("% "), words.size()));
    if (lower_case(take_word(words)) == "matrixmarket") return true;
  }
  return false;
}

// A line above the numbers that was meant as a banner. Passing over it would lose the symmetry that it states.
bool find_wrong_banner(Lines& lines) {
  while (lines.next_raw()) {
    const std::string line = lower_case(trimmed(lines.text()));
    std::string_view words = std::string_view(line).substr(std::min(line.find_first_not_of("%# "), line.size()));
    const bool is_comment = words.size() < line.size();
    const std::string_view first = take_word(words), second = take_word(words), third = take_word(words);
    if (!is_comment && resembles_number(first)) return false;
    const bool has_format = second == "coordinate" || second == "array" || third == "coordinate" || third == "array";
    const bool has_object = first == "matrix" || second == "matrix" || second == "vector";
    const bool has_mark = line.starts_with("%%") && !first.empty() && first.data() == line.data() + 2;
    if (has_mark || first.starts_with("matrixmarket") || (has_object && has_format) ||
        (first == "matrix" && second == "market" && third == "matrix")) {
      return true;
    }
  }
  return false;
}

// Takes a word and returns its place among the known ones.
Index take_choice(std::string_view& words, Index line, const char* what,
                  std::initializer_list<std::string_view> known) {
  const std::string_view word = take_word(words);
  const auto* found = std::find(known.begin(), known.end(), lower_case(word));
  if (found != known.end()) return found - known.begin();
  std::string list;
  for (const auto name : known) list += fmt::format("{}{}", list.empty() ? "" : ", ", name);
  fail_at(line, "the banner's {} is {}; it must be one of {}", what, word.empty() ? "missing" : excerpt(word), list);
}

MarketHeader read_banner(Lines& lines) {
  std::string_view words;
  if (Lines start = lines; !find_banner(lines, words)) {
    find_wrong_banner(start);
    fail_at(start.number(),
            "the banner is wrong, or not at the top; it must be such as \"%%MatrixMarket matrix coordinate real "
            "symmetric\"");
  }
  const Index line = lines.number();
  MarketHeader header;
  header.is_vector = take_choice(words, line, "object", {"matrix", "vector"}) == 1;
  header.is_array = take_choice(words, line, "format", {"coordinate", "array"}) == 1;
  const Index field =
      take_choice(words, line, "field", {"complex", "pattern", "real", "double", "integer", "unsigned-integer"});
  header.is_complex = field == 0;
  header.is_pattern = field == 1;
  header.symmetry = static_cast<Symmetry>(
      take_choice(words, line, "symmetry", {"general", "symmetric", "hermitian", "skew-symmetric"}));
  if (header.is_array && header.is_pattern) fail_at(line, "an array file cannot have the field \"pattern\"");
  return header;
}

void read_sizes(Lines& lines, const ReadOptions& options, MarketHeader& header) {
  if (!lines.next()) fail_at(lines.number(), "the file ends before the line with the sizes");
  const Index line = header.size_line = lines.number();
  std::string_view rest = lines.text();
  const Index rows = header.rows = whole_number(take_word(rest), line, "the number of rows");
  const Index cols = header.cols = header.is_vector ? 1 : whole_number(take_word(rest), line, "the number of columns");
  if (!header.is_array) header.entries = whole_number(take_word(rest), line, "the number of entries");
  expect_end(rest, line);
  if (rows != cols && (options.square || header.symmetry != Symmetry::kGeneral)) {
    fail_at(line, "the matrix is {} by {}, not square", rows, cols);
  }

  const double all = static_cast<double>(rows) * static_cast<double>(cols);
  const double triangle = (all + (header.symmetry == Symmetry::kSkew ? -1.0 : 1.0) * rows) / 2;
  const double entries = !header.is_array ? header.entries : header.symmetry == Symmetry::kGeneral ? all : triangle;
  // An entry takes at least one character and a line end.
  if (2 * entries > lines.bytes_left() + 1) {
    fail_at(line, "the sizes announce {:.0f} entries, but only {} bytes follow", entries, lines.bytes_left());
  }
  if (header.is_array) header.entries = static_cast<Index>(entries);
  const double value_bytes = header.is_complex ? 16 : 8;
  const double bytes = header.is_array ? value_bytes * all : (16 + value_bytes) * entries;
  require_memory(bytes + kBytesPerSparseRow * std::max(rows, cols), options.memory_limit,
                 fmt::format("a {}-by-{} matrix", rows, cols), line);
}

std::string_view next_entry(Lines& lines, const MarketHeader& header, Index done) {
  if (!lines.next()) fail_at(lines.number(), "the file ends after {} of its {} entries", done, header.entries);
  return lines.text();
}

std::complex<double> read_value(std::string_view rest, Index line, const MarketHeader& header) {
  const double re = header.is_pattern ? 1 : finite_real(take_word(rest), line, "the value");
  const double im = header.is_complex ? finite_real(take_word(rest), line, "the imaginary part") : 0;
  expect_end(rest, line);
  return {re, im};
}

Dense read_array(Lines& lines, const MarketHeader& header) {
  Dense a{header.rows, header.cols, {header.is_complex, {}}};
  a.values.parts.resize(a.rows * a.cols * a.values.width());
  LineMap map;
  Index done = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = header.first_row(j); i < a.rows; ++i, ++done) {
      const std::string_view rest = next_entry(lines, header, done);
      const auto value = read_value(rest, lines.number(), header);
      if (header.symmetry != Symmetry::kGeneral) a.values.set(j + i * a.rows, mirrored(header.symmetry, value));
      a.values.set(i + j * a.rows, value);
      map.add(i + j * a.rows, lines.number());
    }
  }
  a.line_of = [header, map = std::move(map)](Index i, Index j) {
    return map.line(i < header.first_row(j) ? j + i * header.rows : i + j * header.rows);
  };
  return a;
}

Index take_index(std::string_view& rest, Index line, const char* what, Index size) {
  const Index index = whole_number(take_word(rest), line, what);
  if (index < 1 || index > size) fail_at(line, "{} is {}, outside 1 to {}", what, index, size);
  return index - 1;
}

Sparse read_coordinates(Lines& lines, const MarketHeader& header) {
  Sparse a;
  a.rows = header.rows;
  a.cols = header.cols;
  a.values.is_complex = header.is_complex;
  a.row.reserve(header.entries);
  a.col.reserve(header.entries);
  a.values.parts.reserve(header.entries * a.values.width());
  for (Index k = 0; k < header.entries; ++k) {
    std::string_view rest = next_entry(lines, header, k);
    const Index line = lines.number();
    a.row.push_back(take_index(rest, line, "the row index", a.rows));
    a.col.push_back(header.is_vector ? 0 : take_index(rest, line, "the column index", a.cols));
    a.values.append(read_value(rest, line, header));
    a.lines.add(k, line);
  }
  apply_symmetry(a, header.symmetry, "make the banner say \"general\"");
  return a;
}

}  // namespace

bool is_matrix_market(std::string_view text, const ReadOptions& options) {
  Lines lines(text), again(text);
  std::string_view words;
  return find_banner(lines, words) || (options.named_mtx() && find_wrong_banner(again));
}

MatrixData parse_matrix_market(std::string_view text, const ReadOptions& options) {
  Lines lines(text);
  MarketHeader header = read_banner(lines);
  read_sizes(lines, options, header);
  MatrixData a = header.is_array ? MatrixData(read_array(lines, header)) : read_coordinates(lines, header);
  if (lines.next()) {
    fail_at(lines.number(), "there are more entries than the {} that line {} announces", header.entries,
            header.size_line);
  }
  return a;
}

}  // namespace sdc::cli
