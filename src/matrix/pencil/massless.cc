// See massless.h. Condensing only lowers eigenvalues, so the rows with mass bound them from above. From below they are
// bounded by -gamma / 2 exactly if B + 2 A / gamma is definite.
#include "matrix/pencil/massless.h"

#include <utility>

#include "matrix/pencil/joint_order.h"
#include "matrix/pencil/mass.h"
#include "runtime/error.h"

namespace sdc {
namespace {

// Each try makes gamma four times larger. Beyond these, A is singular to working accuracy on the massless rows.
constexpr int kMostTries = 56;

template <class T>
std::vector<bool> massless_rows(const LowerTriangle<T>& b) {
  std::vector<bool> is_massless(b.diagonal.size());
  for (Index i = 0; i < std::ssize(is_massless); ++i) is_massless[i] = b.diagonal[i] == 0;
  for (const auto& entry : b.entries) is_massless[entry.row] = is_massless[entry.col] = false;
  return is_massless;
}

// With `filler` times the identity in place of the rows that are not kept.
template <class T>
LowerTriangle<T> on_rows(LowerTriangle<T> m, const std::vector<bool>& rows, bool kept, double filler) {
  for (Index i = 0; i < std::ssize(rows); ++i) m.diagonal[i] = rows[i] == kept ? m.diagonal[i] : filler;
  std::erase_if(m.entries, [&](const auto& entry) { return rows[entry.row] != kept || rows[entry.col] != kept; });
  return m;
}

// b + sign 2^power a, with the exponent of b.
template <class T>
LowerTriangle<T> plus_multiple(LowerTriangle<T> b, double sign, int power, const LowerTriangle<T>& a) {
  const PowerOfTwo scale(clamp_exponent(a.exponent + power - b.exponent));
  for (Index i = 0; i < std::ssize(b.diagonal); ++i) b.diagonal[i] += sign * scale(a.diagonal[i]);
  for (const auto& [row, col, value] : a.entries) b.entries.push_back({row, col, sign * scale(value)});
  const auto place = [](const auto& entry) { return std::pair(entry.col, entry.row); };
  std::ranges::sort(b.entries, {}, place);
  for (Index k = 1; k < std::ssize(b.entries); ++k) {
    if (place(b.entries[k]) == place(b.entries[k - 1]))
      b.entries[k].value += std::exchange(b.entries[k - 1].value, T{});
  }
  std::erase_if(b.entries, [](const auto& entry) { return entry.value == T{}; });
  return b;
}

// Fails as Mass does.
template <class T>
void require_definite(LowerTriangle<T> m, Context& whole) {
  Context context(whole.options(), whole);
  Mass<T> mass(std::move(m));
  Edges edges;
  add_edges(mass.entries(), edges);
  const FrontOrder best = best_front_order(std::ssize(mass.scales()), edges, context);
  mass.factor(best.order, best.open_sum, context);
}

template <class T>
bool is_definite(LowerTriangle<T> m, Context& context) {
  try {
    require_definite(std::move(m), context);
    return true;
  } catch (const Error& error) {
    if (error.status() != SDC_ERR_NOT_DEFINITE) throw;
    return false;
  }
}

// That of the largest row sum of a, among the rows with mass and after b is scaled to a unit diagonal.
template <class T>
int exponent_of_top(const LowerTriangle<T>& a, const LowerTriangle<T>& b) {
  std::vector<double> weights(b.diagonal.size());
  std::ranges::transform(b.diagonal, weights.begin(), [](double mass) { return mass > 0 ? 1 / std::sqrt(mass) : 0; });
  std::vector<double> sums(weights.size());
  for (Index i = 0; i < std::ssize(sums); ++i) sums[i] = std::abs(a.diagonal[i]) * weights[i];
  for (const auto& [row, col, value] : a.entries) {
    sums[row] += std::abs(value) * weights[col];
    sums[col] += std::abs(value) * weights[row];
  }
  std::optional<int> top;
  for (Index i = 0; i < std::ssize(sums); ++i) {
    if (weights[i] > 0 && sums[i] > 0) top = std::max(top, {exponent_of(sums[i]) + exponent_of(weights[i]) + 1});
  }
  return top.value_or(0) + a.exponent - b.exponent;
}

}  // namespace

template <class T>
Index count_massless_rows(const LowerTriangle<T>& b) {
  return std::ranges::count(b.diagonal, 0.0) > 0 ? std::ranges::count(massless_rows(b), true) : 0;
}

template <class T>
int add_stiffness(const LowerTriangle<T>& a, LowerTriangle<T>& b, Context& context) {
  const std::vector<bool> is_massless = massless_rows(b);
  const LowerTriangle<T> with_mass = on_rows(b, is_massless, false, 1);
  require_definite(with_mass, context);
  if (is_definite(on_rows(a, is_massless, true, 1), context)) {
    const LowerTriangle<T> a_with_mass = on_rows(a, is_massless, false, 0);
    for (int tries = 0, exponent = exponent_of_top(a, b) + 2; tries < kMostTries; ++tries, exponent += 2) {
      if (is_definite(plus_multiple(with_mass, -1, 1 - exponent, a_with_mass), context) &&
          is_definite(plus_multiple(b, 1, 1 - exponent, a), context)) {
        b = plus_multiple(std::move(b), 1, -exponent, a);
        return exponent;
      }
    }
  }
  fail(SDC_ERR_NOT_DEFINITE, "B is not positive definite: it has zero rows, the first being row ",
       std::ranges::find(is_massless, true) - is_massless.begin(),
       " counting from 0, and those are allowed only if A is positive definite on them");
}

// Each branch is monotonic after rounding too. The first keeps the digits of a w whose reciprocal would overflow.
double to_definite_pencil(double w, double gamma) {
  if (std::abs(w) <= gamma * kEps * kEps) return w;
  return w <= -gamma ? -std::numeric_limits<double>::infinity() : gamma / (gamma / w + 1);
}

template Index count_massless_rows(const LowerTriangle<double>&);
template Index count_massless_rows(const LowerTriangle<Complex>&);
template int add_stiffness(const LowerTriangle<double>&, LowerTriangle<double>&, Context&);
template int add_stiffness(const LowerTriangle<Complex>&, LowerTriangle<Complex>&, Context&);

}  // namespace sdc
