// The Harwell-Boeing format and its successor, Rutherford-Boeing. After a title come a line of line counts, one with
// the type and the sizes, and one of Fortran formats; then pointers, indices and values, by compressed columns.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "read/formats.h"
#include "read/fortran_fields.h"
#include "read/number.h"
#include "read/symmetry.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr int kLinesBeforeType = 20;

struct Header {
  std::string type;  // such as "rsa": the field, the symmetry, and assembled or by elements
  // By elements, `cols` counts those, and `indices` their variables.
  Index rows = 0, cols = 0, indices = 0, entries = 0;
  Index lines_of_vectors = 0;  // right-hand sides and the like, after the matrix
  Index size_line = 0;
  FortranFormat pointer_format, index_format, value_format;

  bool is_pattern() const { return type[0] == 'p'; }
  bool is_complex() const { return type[0] == 'c'; }
  bool by_elements() const { return type[2] == 'e'; }
  Symmetry symmetry() const {
    return type[1] == 's'   ? Symmetry::kSymmetric
           : type[1] == 'h' ? Symmetry::kHermitian
           : type[1] == 'z' ? Symmetry::kSkew
                            : Symmetry::kGeneral;
  }
};

bool is_one_of(char c, std::string_view known) { return known.find(c) != std::string_view::npos; }

bool starts_with_counts(std::string_view line) {
  int found = 0;
  while (is_digits(take_word(line))) ++found;
  return found >= 3;
}

// Leaves `lines` at the type, and `counts` at the line before it. The title may be anything, even blank.
bool find_type(Lines& lines, std::string_view& counts) {
  for (int k = 0; k < kLinesBeforeType && lines.next(); ++k, counts = lines.text()) {
    std::string_view rest = lines.text();
    const std::string_view type = take_word(rest);
    if (type.size() != 3 || resembles_number(type) || !starts_with_counts(counts)) continue;
    Lines ahead = lines;
    if (!ahead.next()) return is_one_of(type[2], "aAeE") && is_one_of(type[1], "suhzrSUHZR");
    const std::string_view format = trimmed(ahead.text());
    return format.starts_with('(') && format.substr(0, format.find(')')).find_first_of("iI") != format.npos;
  }
  return false;
}

void read_type_and_sizes(const Lines& lines, const ReadOptions& options, Header& header) {
  const Index line = header.size_line = lines.number();
  std::string_view rest = lines.text();
  const std::string_view word = take_word(rest);
  const std::string& type = header.type = lower_case(word);
  if (type[0] == 'q') fail_at(line, "the type is {}, whose values lie in another file", excerpt(word));
  if (!is_one_of(type[0], "rcip") || !is_one_of(type[1], "suhzr") || !is_one_of(type[2], "ae")) {
    fail_at(line, "the type is {}; it must be R, C, I or P, then S, U, H, Z or R, then A or E", excerpt(word));
  }
  if (header.by_elements() && is_one_of(type[1], "zr")) {
    fail_at(line, "the type is {}; skew and rectangular elements are not read, so assemble them", excerpt(word));
  }
  header.rows = whole_number(take_word(rest), line, "the number of rows");
  header.cols = whole_number(take_word(rest), line, "the number of columns");
  header.entries = header.indices = whole_number(take_word(rest), line, "the number of entries");
  if (header.by_elements()) {
    header.entries = header.is_pattern() ? 0 : whole_number(take_word(rest), line, "the number of values");
  } else if (header.rows != header.cols && (options.square || header.symmetry() != Symmetry::kGeneral)) {
    fail_at(line, "the matrix is {} by {}, not square", header.rows, header.cols);
  }
}

void require_room(const Header& header, double entries, const ReadOptions& options) {
  // The lists that are read, and the triplets made of them with their mirror images.
  const double entry_bytes = 2 * (header.is_complex() ? 32 : 24);
  const double bytes = entry_bytes * entries + 8.0 * header.indices + 8.0 * header.cols;
  require_memory(bytes + kBytesPerSparseRow * std::max(header.rows, header.cols), options.memory_limit,
                 fmt::format("a matrix of {} rows and {:.0f} entries", header.rows, entries), header.size_line);
}

Header read_header(Lines& lines, const ReadOptions& options) {
  Header header;
  std::string_view counts;
  if (!find_type(lines, counts)) fail("there is no line with a type and sizes, such as \"RSA 48 48 224 0\"");
  // The formats and sizes imply the other counts, which writers often get wrong.
  for (int k = 0; k < 4; ++k) take_word(counts);
  if (const auto word = take_word(counts); !word.empty()) {
    header.lines_of_vectors = whole_number(word, 0, "the header's count of lines for right-hand sides");
  }
  read_type_and_sizes(lines, options, header);
  require_room(header, static_cast<double>(header.entries), options);

  if (!lines.next()) fail_at(lines.number(), "the file ends before the line with the formats");
  std::string_view formats = lines.text();
  header.pointer_format = take_fortran_format(formats, lines.number(), "the pointers");
  header.index_format = take_fortran_format(formats, lines.number(), "the indices");
  if (!header.is_pattern() && header.entries > 0) {
    header.value_format = take_fortran_format(formats, lines.number(), "the values");
  }
  // A line that describes the right-hand sides, which starts with a letter.
  if (Lines ahead = lines; ahead.next() && is_one_of(trimmed(ahead.text())[0], "fFmM")) lines = ahead;
  return header;
}

// Counting from 0.
std::vector<Index> read_pointers(Lines& lines, const Header& header) {
  std::vector<Index> starts = read_whole_fields(lines, header.pointer_format, header.cols + 1, "the pointers");
  for (Index& start : starts) --start;
  if (starts.front() != 0 || starts.back() != header.indices || !std::ranges::is_sorted(starts)) {
    fail_at(lines.number(), "the pointers that end here must rise from 1 to {}, one more than the count on line {}",
            header.indices + 1, header.size_line);
  }
  return starts;
}

std::vector<Index> read_indices(Lines& lines, const Header& header) {
  std::vector<Index> indices = read_whole_fields(lines, header.index_format, header.indices, "the indices");
  for (Index& index : indices) {
    if (--index >= 0 && index < header.rows) continue;
    fail_at(lines.number(), "among the indices that end here is {}, outside 1 to {}", index + 1, header.rows);
  }
  return indices;
}

Sparse from_columns(const Header& header, const std::vector<Index>& starts, std::vector<Index> rows, Values values) {
  Sparse a;
  a.rows = header.rows;
  a.cols = header.cols;
  a.row = std::move(rows);
  a.values = std::move(values);
  for (Index j = 0; j < a.cols; ++j) a.col.resize(starts[j + 1], j);
  if (header.is_pattern()) a.values.parts.assign(a.row.size(), 1);
  apply_symmetry(a, header.symmetry(), "make the type's second letter U");
  return a;
}

// Elements overlap, but a pattern's entries are 1 all the same.
void keep_each_place_once(Sparse& a) {
  std::vector<std::pair<Index, Index>> places;
  for (std::size_t k = 0; k < a.row.size(); ++k) places.emplace_back(a.row[k], a.col[k]);
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  a.row.resize(places.size());
  a.col.resize(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) std::tie(a.row[k], a.col[k]) = places[k];
  a.values.parts.assign(places.size(), 1);
}

// Each element is a small dense matrix over its variables, stored by columns; with a symmetry, its lower triangle is.
Sparse from_elements(const Header& header, const std::vector<Index>& starts, const std::vector<Index>& variables,
                     const Values& values, const ReadOptions& options) {
  const bool is_half = header.symmetry() != Symmetry::kGeneral;
  double all = 0;
  for (Index e = 0; e < header.cols; ++e) all += std::pow(static_cast<double>(starts[e + 1] - starts[e]), 2);
  const double stored = is_half ? (all + static_cast<double>(header.indices)) / 2 : all;
  if (!header.is_pattern() && stored != static_cast<double>(header.entries)) {
    fail_at(header.size_line, "the sizes announce {} values, but the elements have {:.0f}", header.entries, stored);
  }
  require_room(header, all, options);

  Sparse a;
  a.rows = a.cols = header.rows;
  a.values.is_complex = values.is_complex;
  const auto add = [&](Index i, Index j, std::complex<double> value) {
    a.row.push_back(variables[i]);
    a.col.push_back(variables[j]);
    a.values.append(value);
  };
  for (Index e = 0, done = 0; e < header.cols; ++e) {
    for (Index j = starts[e]; j < starts[e + 1]; ++j) {
      for (Index i = is_half ? j : starts[e]; i < starts[e + 1]; ++i, ++done) {
        const std::complex<double> value = header.is_pattern() ? 1 : values[done];
        add(i, j, value);
        if (is_half && i != j) add(j, i, mirrored(header.symmetry(), value));
      }
    }
  }
  if (header.is_pattern()) keep_each_place_once(a);
  return a;
}

}  // namespace

bool is_harwell_boeing(std::string_view text) {
  Lines lines(text);
  std::string_view counts;
  return find_type(lines, counts);
}

Sparse parse_harwell_boeing(std::string_view text, const ReadOptions& options) {
  Lines lines(text);
  const Header header = read_header(lines, options);
  const std::vector<Index> starts = read_pointers(lines, header);
  std::vector<Index> indices = read_indices(lines, header);
  Values values{header.is_complex(), {}};
  if (!header.is_pattern()) {
    values.parts = read_real_fields(lines, header.value_format, header.entries * values.width(), "the values", options);
  }
  for (Index k = 0; k < header.lines_of_vectors && lines.next();) ++k;
  if (lines.next()) {
    fail_at(lines.number(), "more follows than line {} announces; a file may hold one matrix", header.size_line);
  }
  return header.by_elements() ? from_elements(header, starts, indices, values, options)
                              : from_columns(header, starts, std::move(indices), std::move(values));
}

}  // namespace sdc::cli
