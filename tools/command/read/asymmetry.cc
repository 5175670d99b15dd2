#include "read/asymmetry.h"

#include <algorithm>
#include <numeric>

#include "read/precision.h"

namespace sdc::cli {
namespace {

using Complex = std::complex<double>;

struct WorstPair {
  double gap = 0;
  Index row = 0, col = 0;
  Complex below, above;
  Index line = 0;
  bool any_below = false, any_above = false;  // of all pairs

  bool consider(Index i, Index j, Complex entry, Complex mirror) {
    any_below |= i != j && entry != 0.0;
    any_above |= i != j && mirror != 0.0;
    const double distance = std::abs(entry - std::conj(mirror));
    if (!(distance > gap)) return false;
    *this = {distance, i, j, entry, mirror, 0, any_below, any_above};
    return true;
  }

  [[noreturn]] void report(bool is_complex) const {
    const auto text = [&](Complex z) {
      return is_complex ? fmt::format("{}{:+}i", z.real(), z.imag()) : fmt::format("{}", z.real());
    };
    if (row == col) {
      fail_at(line, "the matrix is not Hermitian: diagonal entry {} is {}, which is not real", row + 1, text(below));
    }
    const char* advice = !any_below   ? "only the upper triangle is filled; pass --triangle upper to mirror it"
                         : !any_above ? "only the lower triangle is filled; pass --triangle lower to mirror it"
                                      : "--triangle lower or upper reads one half alone";
    fail_at(line, "the matrix is not {0}: entry ({1}, {2}) is {3}, but entry ({2}, {1}) is {4}; {5}",
            is_complex ? "Hermitian" : "symmetric", row + 1, col + 1, text(below), text(above), advice);
  }
};

WorstPair worst_pair(const Dense& a) {
  WorstPair worst;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = j; i < a.rows; ++i) worst.consider(i, j, a(i, j), a(j, i));
  }
  if (a.line_of) worst.line = a.line_of(worst.row, worst.col);
  return worst;
}

WorstPair worst_pair(const Sparse& a) {
  if (a.lower_only) return {};
  const auto place = [&](Index k) { return std::pair(std::max(a.row[k], a.col[k]), std::min(a.row[k], a.col[k])); };
  std::vector<Index> order(a.row.size());
  std::iota(order.begin(), order.end(), 0);
  // Stable, so that each place starts with an entry that has a line.
  std::stable_sort(order.begin(), order.end(), [&](Index k, Index l) { return place(k) < place(l); });
  WorstPair worst;
  for (auto next = order.begin(); next != order.end();) {
    const Index first = *next;
    Complex below, above;
    for (; next != order.end() && place(*next) == place(first); ++next) {
      if (a.row[*next] >= a.col[*next]) below += a.values[*next];
      if (a.row[*next] <= a.col[*next]) above += a.values[*next];
    }
    if (worst.consider(place(first).first, place(first).second, below, above)) worst.line = a.lines.line(first);
  }
  return worst;
}

template <class Matrix>
bool is_nearly_hermitian(const Matrix& a, const WorstPair& worst) {
  return worst.gap == 0 || worst.gap <= rounding_error(a.values, a.rows);
}

void average(Dense& a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = j; i < a.rows; ++i) {
      const Complex mean = a(i, j) / 2.0 + std::conj(a(j, i)) / 2.0;
      a.values.set(i + j * a.rows, mean);
      a.values.set(j + i * a.rows, std::conj(mean));
    }
  }
}

void append_mirror_image(Sparse& a, Index k) {
  const Index i = a.row[k], j = a.col[k];
  a.row.push_back(j);
  a.col.push_back(i);
  a.values.append(std::conj(a.values[k]));
}

// Duplicates add up.
void average(Sparse& a) {
  for (double& part : a.values.parts) part /= 2;
  for (Index k = 0, count = std::ssize(a.row); k < count; ++k) append_mirror_image(a, k);
}

template <class Matrix>
void take_hermitian_part(Matrix& a, const ReadOptions& options) {
  const WorstPair worst = worst_pair(a);
  if (!is_nearly_hermitian(a, worst)) worst.report(a.values.is_complex);
  if (worst.gap == 0) return;
  average(a);
  if (a.values.spacing > 0) return;
  options.warn(
      fmt::format("the two triangles differ by up to {:.1e}, which is rounding at the file's precision, and "
                  "were averaged; --triangle lower or upper reads one alone",
                  worst.gap));
}

void mirror_triangle(Dense& a, Triangle triangle) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      if (!lies_in(triangle, i, j)) a.values.set(i + j * a.rows, std::conj(a(j, i)));
    }
  }
}

void mirror_triangle(Sparse& a, Triangle triangle) {
  if (a.lower_only) return;
  Sparse kept{a.rows, a.cols, {}, {}, {a.values.is_complex, {}, a.values.spacing}, false, {}, a.freedoms};
  for (Index k = 0; k < std::ssize(a.row); ++k) {
    if (!lies_in(triangle, a.row[k], a.col[k])) continue;
    kept.lines.add(std::ssize(kept.row), a.lines.line(k));
    kept.row.push_back(a.row[k]);
    kept.col.push_back(a.col[k]);
    kept.values.append(a.values[k]);
  }
  for (Index k = 0, count = std::ssize(kept.row); k < count; ++k) {
    if (kept.row[k] != kept.col[k]) append_mirror_image(kept, k);
  }
  a = std::move(kept);
}

// A Tridiagonal is symmetric as it is stored.
template <class Data, class Visit>
void unless_tridiagonal(Data& data, const Visit& visit) {
  if (auto* dense = std::get_if<Dense>(&data)) visit(*dense);
  if (auto* sparse = std::get_if<Sparse>(&data)) visit(*sparse);
}

}  // namespace

bool is_nearly_hermitian(const MatrixData& data) {
  bool is = true;
  unless_tridiagonal(data, [&](const auto& a) { is = is_nearly_hermitian(a, worst_pair(a)); });
  return is;
}

void take_hermitian_part(MatrixData& data, const ReadOptions& options) {
  unless_tridiagonal(data, [&](auto& a) { take_hermitian_part(a, options); });
}

void mirror_triangle(MatrixData& data, Triangle triangle) {
  if (triangle != Triangle::kBoth) unless_tridiagonal(data, [&](auto& a) { mirror_triangle(a, triangle); });
}

}  // namespace sdc::cli
