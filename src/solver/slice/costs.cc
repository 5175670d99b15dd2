// See costs.h. The constants are fitted to bench/part_choice.py on the machine that matrix/costs.cc names.
#include "solver/slice/costs.h"

#include "matrix/band_form.h"
#include "matrix/costs.h"
#include "matrix/pencil/graded_pair.h"
#include "matrix/pencil/reduced_form.h"
#include "solver/slice/cluster.h"

namespace sdc::slice {
namespace {

// Factorizations that find the first eigenvalue's neighbourhood, and then factorizations and solves for each
// eigenvalue.
constexpr double kFirstShifts = 35;
constexpr double kShiftsEach = 4;
constexpr double kSolvesEach = 7;
// Sturm counts for each eigenvalue, and one thread's seconds for a row at one shift.
constexpr double kHalvings = 50;
constexpr double kSturmSeconds = 4e-10;

double real(Index value) { return static_cast<double>(value); }

// One thread's seconds and bytes for each row.
struct RowCost {
  double factor;
  double solve;
  double bytes;
};

RowCost band_row(double kd, double parts) {
  return {1e-8 + parts * kd * 1.2e-9 + parts * parts * kd * kd * 5e-11, 6e-9 + parts * parts * kd * 6e-10,
          2 * (kd + 1) * parts * sizeof(double)};
}

// Leaves and their parents have about `size` unknowns each, and together twice the matrix's.
RowCost tree_row(double size, double parts) {
  return {5e-8 + parts * size * 4e-9 + parts * parts * size * size * 1.5e-10, 2e-8 + parts * parts * size * 2e-9,
          4 * size * parts * sizeof(double)};
}

}  // namespace

double result_bytes(Index order, Index count, bool vectors, Index parts, int threads) {
  // Each thread iterates on two vectors. A cluster needs three arrays the size of a window, and then a dense problem.
  const double work = 2.0 * threads + (vectors ? 3 * real(std::min(count, kWindowColumns * threads)) : 0);
  const double entries = real(order) * work + (vectors ? real(count) * real(order + 4 * count) : 0);
  return entries * real(parts) * sizeof(double);
}

bool fronts_are_too_large(const StructuredMatrix& a) {
  // Up to this order a count takes milliseconds either way.
  constexpr Index kSmallOrder = 512;
  return a.order() > kSmallOrder && 3 * a.visit([](const auto& form) { return form.rank(); }) > a.order();
}

Cost estimate_cost(const StructuredMatrix& a, Index count, bool vectors, int threads) {
  return a.visit([&]<class T>(const Form<T>& form) -> Cost {
    const auto* band = a.form_as<BandForm<T>>();
    const double parts = kParts<T>;
    const double k = real(count);
    RowCost row = tree_row(real(std::min(form.order(), leaf_size_for_fronts(form.rank()))), parts);
    if (band != nullptr) row = band_row(real(band->half_bandwidth()), parts);
    if (const auto* pencil = a.form_as<ReducedForm<T>>()) {
      row = band_row(real(pencil->open_rows()), parts);
      // Two products and a solve with B's factor come on top.
      row.solve *= 4;
    }
    // Each of its shifts makes a tree of its own.
    if (a.form_as<GradedPairForm<T>>() != nullptr) row.factor *= 5;
    double seconds = (kFirstShifts + kShiftsEach * k) * row.factor + kSolvesEach * k * row.solve;
    if (band != nullptr && band->half_bandwidth() <= 1 && !kIsComplex<T>) {
      seconds = (kFirstShifts + k) * kHalvings * kSturmSeconds + (vectors ? k * (row.factor + 3 * row.solve) : 0);
    }
    if (vectors) seconds += 1.5 * k * k * parts * parts * kProductSeconds;
    return {real(form.order()) * seconds / speed_up(threads),
            result_bytes(form.order(), count, vectors, kParts<T>, threads) + real(form.order()) * row.bytes * threads};
  });
}

}  // namespace sdc::slice
