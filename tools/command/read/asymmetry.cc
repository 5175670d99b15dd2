#include "read/asymmetry.h"

#include <algorithm>
#include <numeric>

namespace sdc::cli {
namespace {

using Complex = std::complex<double>;

struct WorstPair {
  double gap = 0;
  Index row = 0, col = 0;
  Complex below, above;

  bool consider(Index i, Index j, Complex entry, Complex mirror) {
    const double distance = std::abs(entry - std::conj(mirror));
    if (!(distance > gap)) return false;
    *this = {distance, i, j, entry, mirror};
    return true;
  }

  [[noreturn]] void report(Index line, bool is_complex) const {
    const auto text = [&](Complex z) {
      return is_complex ? fmt::format("{}{:+}i", z.real(), z.imag()) : fmt::format("{}", z.real());
    };
    if (row == col) {
      fail_at(line, "the matrix is not Hermitian: diagonal entry {} is {}, which is not real", row + 1, text(below));
    }
    fail_at(line, "the matrix is not {0}: entry ({1}, {2}) is {3}, but entry ({2}, {1}) is {4}",
            is_complex ? "Hermitian" : "symmetric", row + 1, col + 1, text(below), text(above));
  }
};

void refuse(const Dense& a) {
  WorstPair worst;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = j; i < a.rows; ++i) worst.consider(i, j, a(i, j), a(j, i));
  }
  if (worst.gap > 0) worst.report(a.line_of ? a.line_of(worst.row, worst.col) : 0, a.values.is_complex);
}

void refuse(const Sparse& a) {
  const auto place = [&](Index k) { return std::pair(std::max(a.row[k], a.col[k]), std::min(a.row[k], a.col[k])); };
  std::vector<Index> order(a.row.size());
  std::iota(order.begin(), order.end(), 0);
  // Stable, so that each place starts with an entry that has a line.
  std::stable_sort(order.begin(), order.end(), [&](Index k, Index l) { return place(k) < place(l); });
  WorstPair worst;
  Index line = 0;
  for (auto next = order.begin(); next != order.end();) {
    const Index first = *next;
    Complex below, above;
    for (; next != order.end() && place(*next) == place(first); ++next) {
      if (a.row[*next] >= a.col[*next]) below += a.values[*next];
      if (a.row[*next] <= a.col[*next]) above += a.values[*next];
    }
    if (worst.consider(place(first).first, place(first).second, below, above)) line = a.lines.line(first);
  }
  if (worst.gap > 0) worst.report(line, a.values.is_complex);
}

}  // namespace

void refuse_asymmetry(const MatrixData& data) {
  if (const auto* dense = std::get_if<Dense>(&data)) refuse(*dense);
  if (const auto* sparse = std::get_if<Sparse>(&data); sparse != nullptr && !sparse->lower_only) refuse(*sparse);
}

}  // namespace sdc::cli
