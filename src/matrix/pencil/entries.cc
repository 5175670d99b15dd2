#include "matrix/pencil/entries.h"

#include "dense/hermitian_part.h"
#include "runtime/error.h"

namespace sdc {
namespace {

template <class T>
void read_in_full(const StructuredMatrix& a, LowerTriangle<T>& out, Context& context) {
  const Index n = a.order();
  // The matrix, its list of entries, and both of the pencil's triangles with the factor.
  constexpr double kCopies = 5;
  context.require_memory(kCopies * static_cast<double>(n) * static_cast<double>(n) * sizeof(T),
                         text("a pencil of order ", n, " with no structure that A and B share"));
  const Matrix<T> full = expanded<T>(a, context);
  out.entries.reserve(n * (n - 1) / 2);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j; i < n; ++i) out.set(i, j, full(i, j));
    context.advance();
  }
}

template <class T, class S>
Generators<T> copy_generators(const Hss<S>& s) {
  Generators<T> out(s.tree());
  for (Index i = 0; i < s.tree().node_count(); ++i) {
    const TreeNode& at = s.tree()[i];
    auto& node = out[i];
    node.rank = s.rank(i);
    if (i > 0) node.r = widened<T>(s.transfer(i));
    if (at.is_leaf()) {
      node.d = widened<T>(s.diagonal(i));
      node.u = i > 0 ? widened<T>(s.basis(i)) : Matrix<T>(at.size, 0);
    } else {
      node.b = widened<T>(s.coupling(i));
    }
    checkpoint();
  }
  return out;
}

}  // namespace

template <class T>
Generators<T> generators_of(const StructuredMatrix& a, Index leaf_size, Context& context) {
  return a.visit([&]<class S>(const Form<S>& form) -> Generators<T> {
    if constexpr (kIsComplex<T> || !kIsComplex<S>) {
      return copy_generators<T>(*form.as_hss(leaf_size, context));
    } else {
      fail(SDC_ERR_INTERNAL, "a complex matrix has no real generators");
    }
  });
}

template Generators<double> generators_of(const StructuredMatrix&, Index, Context&);
template Generators<Complex> generators_of(const StructuredMatrix&, Index, Context&);

bool is_sparse(const StructuredMatrix& a) {
  if (a.given != nullptr) return true;
  return a.transform->keeps_rows() && a.visit([](const auto& form) { return form.is_sparse(); });
}

template <class T>
Matrix<T> expanded(const StructuredMatrix& a, Context& context) {
  const Index n = a.order();
  auto full = Matrix<T>::uninitialized(n, n);
  if (is_sparse(a)) {
    const LowerTriangle<T> given = entries_of<T>(a, context);
    const PowerOfTwo scale(given.exponent - a.exponent);
    fill(full.view(), 0);
    for (Index i = 0; i < n; ++i) full(i, i) = scale(given.diagonal[i]);
    for (const auto& [row, col, value] : given.entries) full(col, row) = conjugate(full(row, col) = scale(value));
    return full;
  }
  a.visit([&]<class S>(const Form<S>& form) {
    if constexpr (std::is_same_v<S, T>) {
      form.to_dense(full.view());
    } else if constexpr (kIsComplex<T>) {
      auto real = Matrix<S>::uninitialized(n, n);
      form.to_dense(real.view());
      std::copy_n(real.data(), n * n, full.data());
    }
  });
  if (a.transform->is_identity()) return full;
  a.transform->to_caller(full.view(), context.threads());
  adjoint_in_place(full.view());
  a.transform->to_caller(full.view(), context.threads());
  return full;
}

template <class T>
LowerTriangle<T> entries_of(const StructuredMatrix& a, Context& context) {
  LowerTriangle<T> out{std::vector<double>(a.order()), {}, a.exponent};
  if (a.given != nullptr) {
    const auto take = [&]<class S>(const LowerTriangle<S>& given) {
      out.diagonal = given.diagonal;
      out.exponent += given.exponent;
      if constexpr (kIsComplex<T> || !kIsComplex<S>) {
        for (const auto& [row, col, value] : given.entries) out.set(row, col, value);
      }
    };
    std::visit(take, *a.given);
    return out;
  }
  const Transform& t = *a.transform;
  a.visit([&]<class S>(const Form<S>& form) {
    if constexpr (kIsComplex<T> || !kIsComplex<S>) {
      if (!is_sparse(a)) return read_in_full(a, out, context);
      form.for_each_entry([&](Index i, Index j, T entry) {
        const Index row = t.permutation.empty() ? i : t.permutation[i];
        const Index col = t.permutation.empty() ? j : t.permutation[j];
        if constexpr (kIsComplex<T>) {
          if (!t.phases.empty() && i != j) entry *= t.phases[row] * std::conj(t.phases[col]);
        }
        out.set(row, col, entry);
      });
    }
  });
  return out;
}

template <class T>
void scale_rows_and_columns(LowerTriangle<T>& a, const std::vector<double>& scales) {
  double largest = 0;
  for (Index i = 0; i < std::ssize(scales); ++i)
    largest = std::max(largest, std::abs(a.diagonal[i] = a.diagonal[i] * scales[i] * scales[i]));
  for (auto& [row, col, value] : a.entries)
    largest = std::max(largest, largest_part(value = value * scales[row] * scales[col]));
  const PowerOfTwo to_one(-exponent_of(largest));
  a.exponent += exponent_of(largest);
  for (double& entry : a.diagonal) entry = to_one(entry);
  for (auto& entry : a.entries) entry.value = to_one(entry.value);
  std::erase_if(a.entries, [](const auto& entry) { return entry.value == T{}; });
}

template <class T>
LowerColumns<T> by_columns(LowerTriangle<T> a, const Order& positions) {
  for (auto& [row, col, value] : a.entries) {
    row = positions[row];
    col = positions[col];
    if (row > col) continue;
    std::swap(row, col);
    value = conjugate(value);
  }
  const auto place = [](const auto& entry) { return std::pair(entry.col, entry.row); };
  if (!std::ranges::is_sorted(a.entries, {}, place)) std::ranges::sort(a.entries, {}, place);
  const Order order = positions_in(positions);
  LowerColumns<T> out;
  out.starts.reserve(order.size() + 1);
  out.rows.reserve(order.size() + a.entries.size());
  out.values.reserve(order.size() + a.entries.size());
  auto next = a.entries.begin();
  for (Index j = 0; j < std::ssize(order); ++j) {
    out.add_entry(j, a.diagonal[order[j]]);
    for (; next != a.entries.end() && next->col == j; ++next) out.add_entry(next->row, next->value);
    out.end_column();
  }
  return out;
}

template Matrix<double> expanded(const StructuredMatrix&, Context&);
template Matrix<Complex> expanded(const StructuredMatrix&, Context&);
template LowerTriangle<double> entries_of(const StructuredMatrix&, Context&);
template LowerTriangle<Complex> entries_of(const StructuredMatrix&, Context&);
template void scale_rows_and_columns(LowerTriangle<double>&, const std::vector<double>&);
template void scale_rows_and_columns(LowerTriangle<Complex>&, const std::vector<double>&);
template LowerColumns<double> by_columns(LowerTriangle<double>, const Order&);
template LowerColumns<Complex> by_columns(LowerTriangle<Complex>, const Order&);

}  // namespace sdc
