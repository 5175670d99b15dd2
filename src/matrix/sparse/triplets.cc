#include "matrix/sparse/triplets.h"

#include <numeric>
#include <utility>

#include "dense/hermitian_part.h"
#include "runtime/error.h"

namespace sdc {
namespace {

constexpr Index kItemsPerCheck = Index{1} << 16;

// The numbers of the triplets to be read, grouped by the lesser of their two indices and otherwise in order.
struct Groups {
  std::vector<Index> starts;
  Buffer<Index> triplets;
  double largest = 0;
};

void check_index(Index value, Index n, const char* name, Index k) {
  if (value < 0 || value >= n) {
    fail(SDC_ERR_ARGUMENT, name, "[", k, "] is ", value, "; indices start at 0 and must be less than n = ", n);
  }
}

template <class T>
Groups check_and_group(const Triplets<T>& t, Context& context) {
  const auto is_read = [&](Index k) {
    return t.uplo == 'F' || (t.uplo == 'L' ? t.rows[k] >= t.cols[k] : t.rows[k] <= t.cols[k]);
  };
  Groups groups;
  groups.starts.resize(t.n + 2);
  for (Index k = 0; k < t.count; ++k) {
    check_index(t.rows[k], t.n, "rows", k);
    check_index(t.cols[k], t.n, "cols", k);
    if (!is_read(k)) continue;
    const T value = t.uplo != 'F' && t.rows[k] == t.cols[k] ? T{std::real(t.values[k])} : t.values[k];
    if (!is_finite(value)) {
      fail(SDC_ERR_NOT_FINITE, "values[", k, "], entry (", t.rows[k], ", ", t.cols[k], "), is NaN or infinite");
    }
    groups.largest = std::max(groups.largest, largest_part(value));
    ++groups.starts[std::min(t.rows[k], t.cols[k]) + 2];
    if (k % kItemsPerCheck == 0) context.advance();
  }
  std::partial_sum(groups.starts.begin(), groups.starts.end(), groups.starts.begin());
  groups.triplets.resize(groups.starts.back());
  for (Index k = 0; k < t.count; ++k) {
    if (is_read(k)) groups.triplets[groups.starts[std::min(t.rows[k], t.cols[k]) + 1]++] = k;
    if (k % kItemsPerCheck == 0) context.advance();
  }
  return groups;
}

template <class T>
void normalize(LowerTriangle<T>& a) {
  double largest = 0;
  for (const double entry : a.diagonal) largest = std::max(largest, std::abs(entry));
  for (const auto& entry : a.entries) largest = std::max(largest, largest_part(entry.value));
  const PowerOfTwo scale(-exponent_of(largest));
  for (double& entry : a.diagonal) entry = scale(entry);
  for (auto& entry : a.entries) entry.value = scale(entry.value);
  std::erase_if(a.entries, [](const auto& entry) { return entry.value == T{}; });
  a.exponent += exponent_of(largest);
}

}  // namespace

template <class T>
LowerTriangle<T> assemble_triplets(const Triplets<T>& given, Context& context) {
  const Groups groups = check_and_group(given, context);
  LowerTriangle<T> a;
  // Sums must not overflow, but large duplicates may cancel and leave small entries to count.
  const int largest = exponent_of(groups.largest);
  a.exponent = largest > 950 ? 64 : std::min(largest, 0);
  const PowerOfTwo scale(-a.exponent);
  const double tolerance = symmetry_tolerance(given.n) * scale(groups.largest);
  a.diagonal.resize(given.n);

  // Column j from the diagonal down, as the lower triangle gives it and as the upper one does.
  struct Sums {
    T lower{}, upper{};
    bool used = false;
  };
  std::vector<Sums> column(given.n);
  std::vector<Slot> used_rows;
  for (Index j = 0; j < given.n; ++j) {
    for (Index at = groups.starts[j]; at < groups.starts[j + 1]; ++at) {
      const Index k = groups.triplets[at];
      const Index i = std::max(given.rows[k], given.cols[k]);
      if (!std::exchange(column[i].used, true)) used_rows.push_back(static_cast<Slot>(i));
      if (given.cols[k] == j) column[i].lower += scale(given.values[k]);
      if (given.rows[k] == j) column[i].upper += conjugate(scale(given.values[k]));
      if (at % kItemsPerCheck == 0) context.advance();
    }
    std::sort(used_rows.begin(), used_rows.end());
    for (const Slot i : used_rows) {
      const Sums sums = std::exchange(column[i], {});
      T value = given.uplo == 'U' ? sums.upper : sums.lower;
      if (given.uplo == 'F') {
        if (largest_part(sums.lower - sums.upper) > tolerance) {
          fail(SDC_ERR_NOT_SYMMETRIC, "entry (", i, ", ", j, ") is not the conjugate of entry (", j, ", ", i,
               "); with uplo 'F' both triangles must be given and agree");
        }
        value = (sums.lower + sums.upper) * 0.5;
      }
      if (i == j) {
        a.diagonal[j] = std::real(value);
      } else {
        a.entries.push_back({i, static_cast<Slot>(j), value});
      }
    }
    used_rows.clear();
  }
  normalize(a);
  return a;
}

template LowerTriangle<double> assemble_triplets(const Triplets<double>&, Context&);
template LowerTriangle<Complex> assemble_triplets(const Triplets<Complex>&, Context&);

}  // namespace sdc
