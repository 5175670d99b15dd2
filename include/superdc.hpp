// superdc for C++20: a header-only wrapper over superdc.h, which says what each call does.
// SPDX-License-Identifier: BSD-3-Clause
//
// Failures throw superdc::Error, and an exception from a callback comes out of the call that ran it.
// Matrices and decompositions are immutable; copies share one handle.
#ifndef SUPERDC_HPP
#define SUPERDC_HPP

#include <algorithm>
#include <complex>
#include <concepts>
#include <cstddef>
#include <exception>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <ranges>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "superdc.h"

namespace superdc {

using Index = std::int64_t;
using Complex = std::complex<double>;

template <class T>
concept Scalar = std::same_as < std::remove_const_t<T>,
double > || std::same_as<std::remove_const_t<T>, Complex>;

class Error : public std::runtime_error {
 public:
  Error(sdc_status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  sdc_status status() const noexcept { return status_; }

 private:
  sdc_status status_;
};

// A column-major block in someone else's memory.
template <Scalar T>
struct View {
  T* data = nullptr;
  Index rows = 0, cols = 0, ld = rows;
  T& operator()(Index i, Index j) const { return data[i + j * ld]; }
};

namespace detail {

template <class R>
using Element = std::remove_reference_t<std::ranges::range_reference_t<R>>;

template <class R>
concept ScalarRange = std::ranges::contiguous_range<R> && std::ranges::sized_range<R> && Scalar<Element<R>>;

template <Scalar T>
inline constexpr sdc_scalar kScalar = std::same_as<std::remove_const_t<T>, double> ? SDC_F64 : SDC_C128;

inline void require_equal(Index have, Index want, const std::string& what) {
  if (have == want) return;
  throw Error(SDC_ERR_ARGUMENT, what + " is " + std::to_string(have) + "; it must be " + std::to_string(want));
}

// A real or complex View, or a contiguous range taken as one column.
template <class Void>
struct AnyView {
  AnyView() = default;
  template <Scalar T>
  requires std::convertible_to<T*, Void*> AnyView(View<T> v)
      : type(kScalar<T>), data(v.data), rows(v.rows), cols(v.cols), ld(v.ld) {}
  template <ScalarRange R>
  requires std::convertible_to < Element<R>
  *, Void* > AnyView(R&& range)  // NOLINT(bugprone-forwarding-reference-overload)
      : AnyView(View<Element<R>>{std::ranges::data(range), std::ranges::ssize(range), 1}) {}

  void require_shape(Index want_rows, Index want_cols, const std::string& name) const {
    require_equal(rows, want_rows, "the number of rows of " + name);
    require_equal(cols, want_cols, "the number of columns of " + name);
  }

  sdc_scalar type = SDC_F64;
  Void* data = nullptr;
  Index rows = 0, cols = 0, ld = 0;
};

// An exception must not unwind through the library, so it waits here until the call returns.
inline thread_local std::exception_ptr pending;

template <class Body>
std::int32_t caught(const Body& body) {
  try {
    body();
    return 0;
  } catch (...) {
    pending = std::current_exception();
    // No C++ exception, but the unwinding of a thread that exits or is cancelled, which must go on.
    if (!pending) throw;
    return 1;
  }
}

inline void check(sdc_status status) {
  if (pending) std::rethrow_exception(std::exchange(pending, nullptr));
  if (status != SDC_OK) throw Error(status, sdc_last_error());
}

using Progress = std::function<bool(std::string_view stage, double fraction)>;

inline std::int32_t report(void* user, const char* stage, double fraction) {
  bool go_on = false;
  caught([&] { go_on = (*static_cast<const Progress*>(user))(stage, fraction); });
  return go_on ? 0 : 1;
}

}  // namespace detail

using Input = detail::AnyView<const void>;
using Output = detail::AnyView<void>;
using Reals = std::span<const double>;
using Indices = std::span<const Index>;

// A contiguous range as a rows-by-cols block.
template <detail::ScalarRange R>
View<detail::Element<R>> view(R&& range, Index rows, Index cols) {
  const Index size = std::ranges::ssize(range);
  if (rows < 0 || cols < 0 || (rows == 0 ? size != 0 : size % rows != 0 || size / rows != cols)) {
    throw Error(SDC_ERR_ARGUMENT, std::to_string(size) + " numbers do not make a block of " + std::to_string(rows) +
                                      " by " + std::to_string(cols));
  }
  return {std::ranges::data(range), rows, cols};
}

// Options().set("tol", 1e-10).set("method", "superdc"). A bad key or value throws from the call that uses it.
class Options {
 public:
  // bool(std::string_view stage, double fraction), which returns false to cancel the call.
  using Progress = detail::Progress;

  Options& set(const std::string& key, std::variant<Index, double, std::string> value) {
    values_[key] = std::move(value);
    return *this;
  }
  Options& set(const std::string& key, std::integral auto value) {
    values_[key] = static_cast<Index>(value);
    return *this;
  }
  Options& on_progress(Progress progress) {
    progress_ = std::move(progress);
    return *this;
  }

  // For calls into superdc.h; valid while this object is.
  std::shared_ptr<const sdc_options> make_handle() const {
    sdc_options* raw = nullptr;
    detail::check(sdc_options_create(&raw));
    std::shared_ptr<const sdc_options> handle(raw, sdc_options_destroy);
    for (const auto& [key, value] : values_) {
      if (const auto* x = std::get_if<Index>(&value)) detail::check(sdc_options_set_int(raw, key.c_str(), *x));
      if (const auto* x = std::get_if<double>(&value)) detail::check(sdc_options_set_real(raw, key.c_str(), *x));
      if (const auto* x = std::get_if<std::string>(&value)) {
        detail::check(sdc_options_set_string(raw, key.c_str(), x->c_str()));
      }
    }
    if (progress_) detail::check(sdc_options_set_progress(raw, detail::report, const_cast<Progress*>(&progress_)));
    return handle;
  }

 private:
  std::map<std::string, std::variant<Index, double, std::string>> values_;
  Progress progress_;
};

// While it lives, every call on this thread whose options have no callback reports to this one: products, solves and
// files too. Make it a local variable, so that scopes end on their own thread and in reverse order.
class ProgressScope {
 public:
  [[nodiscard]] explicit ProgressScope(Options::Progress progress) : progress_(std::move(progress)) {
    detail::check(sdc_thread_get_progress(&outer_, &outer_user_));
    detail::check(sdc_thread_set_progress(progress_ ? detail::report : nullptr, &progress_));
  }
  ProgressScope(const ProgressScope&) = delete;
  ProgressScope& operator=(const ProgressScope&) = delete;
  ~ProgressScope() { sdc_thread_set_progress(outer_, outer_user_); }

 private:
  Options::Progress progress_;
  sdc_progress_fn outer_ = nullptr;
  void* outer_user_ = nullptr;
};

// A leaf, with its diagonal block d, or a branch with two children. The other blocks are those of
// sdc_hss_create_generators (u, r, b) or sdc_hss_create_hodlr (u, v); empty ones may be left out.
// A node only refers to its blocks.
struct Node {
  std::vector<Node> children{};
  Input d{}, u{}, v{}, r{}, b{};
};

// Fills the block with A(rows, cols).
template <Scalar T>
using Entries = std::function<void(Indices rows, Indices cols, View<T> block)>;
// Sets y = A x.
template <Scalar T>
using Matvec = std::function<void(View<const T> x, View<T> y)>;
// Sets values[k] to the kernel at distances[k].
using Radial = std::function<void(Reals distances, std::span<double> values)>;

namespace detail {

template <class T, sdc_status (*Get)(const T*, const char*, double*), void (*Destroy)(T*)>
class Handle {
 public:
  // Takes over a handle from the C interface.
  explicit Handle(T* handle) : handle_(handle, Destroy) {}

  const T* handle() const noexcept { return handle_.get(); }
  double statistic(const std::string& key) const {
    double value = 0;
    check(Get(handle(), key.c_str(), &value));
    return value;
  }
  // The order of the matrix, or its columns.
  Index size() const { return static_cast<Index>(statistic("n")); }
  bool is_complex() const { return statistic("scalar") == static_cast<double>(SDC_C128); }

 private:
  std::shared_ptr<const T> handle_;
};

// Calls a constructor with these arguments and then `opts, out`.
template <class T, class Constructor, class... Arguments>
T* create(Constructor constructor, const Options& options, Arguments... arguments) {
  T* out = nullptr;
  check(constructor(arguments..., options.make_handle().get(), &out));
  return out;
}

template <class T, class Load, class... Arguments>
T* loaded(Load load, Arguments... arguments) {
  T* out = nullptr;
  check(load(arguments..., &out));
  return out;
}

template <class T, class Serialize>
std::vector<std::byte> serialized(Serialize serialize, const T* handle) {
  Index length = 0;
  check(serialize(handle, nullptr, 0, &length));
  std::vector<std::byte> bytes(length);
  check(serialize(handle, bytes.data(), std::ssize(bytes), &length));
  return bytes;
}

inline bool is_plain(char trans) { return trans == 'N' || trans == 'n'; }

inline void require_product(const Input& x, Index rows_in, const Output& y, Index rows_out) {
  if (x.type != y.type) throw Error(SDC_ERR_ARGUMENT, "the input and the output must be both real or both complex");
  x.require_shape(rows_in, x.cols, "the input");
  y.require_shape(rows_out, x.cols, "the output");
}

template <Scalar T>
struct Callbacks {
  static std::int32_t on_matvec(void* user, Index nrhs, const void* x, Index ldx, void* y, Index ldy) {
    const auto& self = *static_cast<Callbacks*>(user);
    return caught([&] {
      self.matvec({static_cast<const T*>(x), self.n, nrhs, ldx}, {static_cast<T*>(y), self.n, nrhs, ldy});
    });
  }
  static std::int32_t on_entries(void* user, Index nrows, const Index* rows, Index ncols, const Index* cols,
                                 void* block, Index ldb) {
    const auto& self = *static_cast<Callbacks*>(user);
    return caught([&] {
      self.entries({rows, rows + nrows}, {cols, cols + ncols}, {static_cast<T*>(block), nrows, ncols, ldb});
    });
  }

  Index n;
  const Matvec<T>& matvec;
  const Entries<T>& entries;
};

// A tree as the arrays of the C interface, numbered level by level.
class FlatTree {
 public:
  FlatTree(const Node& root, bool hss) : nodes_{&root} {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const auto& children = nodes_[i]->children;
      if (!children.empty()) require_equal(std::ssize(children), 2, "the number of children of a branch");
      left.push_back(children.empty() ? -1 : std::ssize(nodes_));
      right.push_back(children.empty() ? -1 : std::ssize(nodes_) + 1);
      for (const Node& child : children) nodes_.push_back(&child);
    }
    size = rank = std::vector<Index>(nodes_.size());
    d = u = v = r = b = std::vector<const void*>(nodes_.size());
    for (Index i = std::ssize(nodes_) - 1; i >= 0; --i) measure(i, hss);
  }
  sdc_scalar type() const { return type_ == 0 ? sdc_scalar{SDC_F64} : type_; }

  std::vector<Index> left, right, size, rank;
  std::vector<const void*> d, u, v, r, b;

 private:
  const void* take(const Input& block, Index rows, Index cols, const char* name, Index i) {
    if ((rows == 0 || cols == 0) && (block.rows == 0 || block.cols == 0)) return nullptr;
    const std::string what = std::string(name) + " of node " + std::to_string(i);
    block.require_shape(rows, cols, what);
    require_equal(block.ld, rows, "the leading dimension of " + what);
    if (type_ == 0) type_ = block.type;
    if (block.type != type_) throw Error(SDC_ERR_ARGUMENT, "the blocks must be all real or all complex");
    return block.data;
  }
  void measure(Index i, bool hss) {
    const Node& node = *nodes_[i];
    const Index first = left[i], second = right[i];
    size[i] = first < 0 ? node.d.rows : size[first] + size[second];
    if (first < 0) {
      d[i] = take(node.d, size[i], size[i], "d", i);
      if (!hss || i == 0) return;
      rank[i] = node.u.cols;
      u[i] = take(node.u, size[i], rank[i], "u", i);
    } else if (hss) {
      b[i] = take(node.b, rank[first], rank[second], "b", i);
      if (i == 0) return;
      rank[i] = std::max(nodes_[first]->r.cols, nodes_[second]->r.cols);
      for (const Index child : {first, second}) r[child] = take(nodes_[child]->r, rank[child], rank[i], "r", child);
    } else {
      rank[i] = node.u.cols;
      u[i] = take(node.u, size[first], rank[i], "u", i);
      v[i] = take(node.v, size[second], rank[i], "v", i);
    }
  }

  std::vector<const Node*> nodes_;
  sdc_scalar type_ = 0;
};

}  // namespace detail

// A structured Hermitian matrix. uplo is 'L', 'U' or, for dense and sparse input, 'F' for both triangles.
class Matrix : public detail::Handle<sdc_hss, sdc_hss_get, sdc_hss_destroy> {
 public:
  using Handle::Handle;

  static Matrix dense(Input a, char uplo = 'F', const Options& options = {}) {
    a.require_shape(a.rows, a.rows, "a");
    return make(sdc_hss_create, options, a.type, uplo, a.rows, a.data, a.ld);
  }
  static Matrix tridiagonal(Reals d, Input e, const Options& options = {}) {
    e.require_shape(std::max<Index>(std::ssize(d) - 1, 0), 1, "e");
    return make(sdc_hss_create_tridiagonal, options, e.type, std::ssize(d), d.data(), e.data);
  }
  // LAPACK band storage, (kd+1)-by-n.
  static Matrix banded(Input ab, char uplo, const Options& options = {}) {
    return make(sdc_hss_create_banded, options, ab.type, uplo, ab.cols, ab.rows - 1, ab.data, ab.ld);
  }
  // diag(d) + Z diag(s) Z^H.
  static Matrix lowrank(Reals d, Input z, Reals s, const Options& options = {}) {
    z.require_shape(std::ssize(d), std::ssize(s), "z");
    return make(sdc_hss_create_lowrank, options, z.type, z.rows, d.data(), z.cols, z.data, z.ld, s.data());
  }
  static Matrix arrowhead(Reals d, Input z, const Options& options = {}) {
    z.require_shape(std::max<Index>(std::ssize(d) - 1, 0), 1, "z");
    return make(sdc_hss_create_arrowhead, options, z.type, std::ssize(d), d.data(), z.data);
  }
  static Matrix toeplitz(Input first_column, const Options& options = {}) {
    first_column.require_shape(first_column.rows, 1, "first_column");
    return make(sdc_hss_create_toeplitz, options, first_column.type, first_column.rows, first_column.data);
  }
  static Matrix sparse(Index n, Indices rows, Indices cols, Input values, char uplo = 'F',
                       const Options& options = {}) {
    detail::require_equal(std::ssize(cols), std::ssize(rows), "the length of cols");
    values.require_shape(std::ssize(rows), 1, "values");
    return make(sdc_hss_create_sparse, options, values.type, uplo, n, values.rows, rows.data(), cols.data(),
                values.data);
  }
  // points holds the dim coordinates of each point in turn.
  static Matrix kernel(const std::string& name, double scale, Reals points, Index dim = 1,
                       const Options& options = {}) {
    const Index n = std::ssize(points) / std::max<Index>(dim, 1);
    return make(sdc_hss_create_kernel, options, name.c_str(), scale, n, dim, view(points, dim, n).data);
  }
  // The same for your own kernel. `diagonal` is empty, or is added to the diagonal.
  static Matrix radial(const Radial& kernel, Reals points, Index dim = 1, Reals diagonal = {},
                       const Options& options = {}) {
    const Index n = std::ssize(points) / std::max<Index>(dim, 1);
    if (!diagonal.empty()) detail::require_equal(std::ssize(diagonal), n, "the length of diagonal");
    const sdc_radial_fn call = [](void* user, Index count, const double* distances, double* values) {
      return detail::caught([&] {
        (*static_cast<const Radial*>(user))({distances, distances + count}, {values, values + count});
      });
    };
    return make(sdc_hss_create_radial, options, call, const_cast<Radial*>(&kernel), n, dim, view(points, dim, n).data,
                diagonal.empty() ? nullptr : diagonal.data());
  }
  template <Scalar T = double>
  static Matrix from_entries(Index n, const std::type_identity_t<Entries<T>>& entries, const Options& options = {}) {
    const Matvec<T> none;
    detail::Callbacks<T> callbacks{n, none, entries};
    return make(sdc_hss_create_entries, options, detail::kScalar<T>, n, callbacks.on_entries, &callbacks);
  }
  template <Scalar T = double>
  static Matrix from_matvec(Index n, const std::type_identity_t<Matvec<T>>& matvec,
                            const std::type_identity_t<Entries<T>>& entries = {}, const Options& options = {}) {
    detail::Callbacks<T> callbacks{n, matvec, entries};
    return make(sdc_hss_create_matvec, options, detail::kScalar<T>, n, callbacks.on_matvec,
                entries ? callbacks.on_entries : nullptr, &callbacks);
  }
  static Matrix from_generators(const Node& root, const Options& options = {}) {
    const detail::FlatTree t(root, true);
    return make(sdc_hss_create_generators, options, t.type(), std::ssize(t.size), t.left.data(), t.right.data(),
                t.size.data(), t.rank.data(), t.d.data(), t.u.data(), t.r.data(), t.b.data());
  }
  static Matrix from_hodlr(const Node& root, const Options& options = {}) {
    const detail::FlatTree t(root, false);
    return make(sdc_hss_create_hodlr, options, t.type(), std::ssize(t.size), t.left.data(), t.right.data(),
                t.size.data(), t.rank.data(), t.d.data(), t.u.data(), t.v.data());
  }
  // A x = w B x, for a positive definite B. Its Q has Q^H B Q = I.
  static Matrix pencil(const Matrix& a, const Matrix& b, const Options& options = {}) {
    return make(sdc_hss_create_pencil, options, a.handle(), b.handle());
  }

  // y = A x. Here and below, the output may be the input itself.
  void multiply(Input x, Output y) const {
    detail::require_product(x, size(), y, size());
    detail::check(sdc_hss_multiply(handle(), x.type, x.cols, x.data, x.ld, y.data, y.ld));
  }

 private:
  template <class Constructor, class... Arguments>
  static Matrix make(Constructor constructor, const Options& options, Arguments... arguments) {
    return Matrix(detail::create<sdc_hss>(constructor, options, arguments...));
  }
};

struct Accuracy {
  double residual = 0, orthogonality = 0;
};

// A = Q diag(w) Q^H, with Q kept factored.
class Decomposition : public detail::Handle<sdc_eigen, sdc_eigen_get, sdc_eigen_destroy> {
 public:
  using Handle::Handle;

  // The number of eigenpairs: Q is size()-by-count().
  Index count() const { return static_cast<Index>(statistic("count")); }
  std::vector<double> eigenvalues() const {
    std::vector<double> w(count());
    detail::check(sdc_eigenvalues(handle(), w.data()));
    return w;
  }
  // trans: 'N' y = Q x, 'T' y = Q^T x, 'C' y = Q^H x.
  void apply_q(Input x, Output y, char trans = 'N') const {
    const bool plain = detail::is_plain(trans);
    detail::require_product(x, plain ? count() : size(), y, plain ? size() : count());
    detail::check(sdc_apply_Q(handle(), trans, x.type, x.cols, x.data, x.ld, y.data, y.ld));
  }
  // Fills v with the columns of Q from `first` on.
  void eigenvectors(Index first, Output v) const {
    v.require_shape(size(), v.cols, "v");
    eigenvector_block(0, first, v);
  }
  // Fills v with the block of Q whose corner is (first_row, first).
  void eigenvector_block(Index first_row, Index first, Output v) const {
    detail::check(sdc_eigenvector_block(handle(), first_row, v.rows, first, v.cols, v.type, v.data, v.ld));
  }
  // y = Q diag(f) Q^H x, where f has the type of x.
  void apply_function(Input f, Input x, Output y) const {
    if (f.type != x.type) throw Error(SDC_ERR_ARGUMENT, "f and x must be both real or both complex");
    f.require_shape(count(), 1, "f");
    detail::require_product(x, size(), y, size());
    detail::check(sdc_apply_function(handle(), x.type, f.data, x.cols, x.data, x.ld, y.data, y.ld));
  }
  std::vector<double> function_diagonal(Reals f) const {
    detail::require_equal(std::ssize(f), count(), "the length of f");
    std::vector<double> diagonal(size());
    detail::check(sdc_function_diagonal(handle(), f.data(), diagonal.data()));
    return diagonal;
  }
  // The same for each column of f, which is real or complex, as `diagonals` is.
  void function_diagonals(Input f, Output diagonals) const {
    detail::require_product(f, count(), diagonals, size());
    const auto* values = static_cast<const double*>(f.data);
    auto* out = static_cast<double*>(diagonals.data);
    if (f.type == SDC_F64)
      return detail::check(sdc_function_diagonals(handle(), f.cols, values, f.ld, out, diagonals.ld));
    // Real and imaginary parts are functions of their own.
    std::vector<double> parts(2 * f.cols * diagonals.rows);
    const auto part = [&](Index i, Index j) -> double& { return parts[i + j * diagonals.rows]; };
    for (Index j = 0; j < 2 * f.cols; ++j) {
      for (Index k = 0; k < f.rows; ++k) part(k, j) = values[2 * (k + j / 2 * f.ld) + j % 2];
    }
    detail::check(
        sdc_function_diagonals(handle(), 2 * f.cols, parts.data(), diagonals.rows, parts.data(), diagonals.rows));
    for (Index j = 0; j < 2 * f.cols; ++j) {
      for (Index i = 0; i < diagonals.rows; ++i) out[2 * (i + j / 2 * diagonals.ld) + j % 2] = part(i, j);
    }
  }
  // Column j of y is Q diag(column j of f) Q^H x, for one vector x. The functions share the product with Q^H.
  template <Scalar T>
  void apply_functions(View<T> f, Input x, Output y) const {
    x.require_shape(size(), 1, "x");
    detail::require_equal(f.rows, count(), "the number of rows of f");
    std::vector<std::remove_const_t<T>> analysed(f.rows);
    apply_q(x, analysed, 'C');
    std::vector<std::remove_const_t<T>> weighted(f.rows * f.cols);
    for (Index j = 0; j < f.cols; ++j) {
      for (Index k = 0; k < f.rows; ++k) weighted[k + j * f.rows] = f(k, j) * analysed[k];
    }
    apply_q(view(weighted, f.rows, f.cols), y);
  }
  // (A - shift I) x = b.
  void solve(double shift, Input b, Output x) const {
    detail::require_product(b, size(), x, size());
    detail::check(sdc_solve(handle(), shift, b.type, b.cols, b.data, b.ld, x.data, x.ld));
  }
  // For complex vectors. A template, so that no argument that meant a real shift becomes ambiguous.
  void solve(std::same_as<Complex> auto shift, Input b, Output x) const {
    detail::require_product(b, size(), x, size());
    detail::check(sdc_solve_complex(handle(), shift.real(), shift.imag(), b.type, b.cols, b.data, b.ld, x.data, x.ld));
  }
  // The decomposition of A + Z diag(s) Z^H.
  Decomposition update(Input z, Reals s, const Options& options = {}) const {
    z.require_shape(size(), std::ssize(s), "z");
    return Decomposition(
        detail::create<sdc_eigen>(sdc_eig_update, options, handle(), z.type, z.cols, z.data, z.ld, s.data()));
  }
  Accuracy check(const Matrix& a, Index probes = 0, const Options& options = {}) const {
    Accuracy found;
    detail::check(sdc_eigen_check(handle(), a.handle(), probes, options.make_handle().get(), &found.residual,
                                  &found.orthogonality));
    return found;
  }

  void save(const std::filesystem::path& path) const { detail::check(sdc_eigen_save(handle(), path.string().c_str())); }
  static Decomposition load(const std::filesystem::path& path) {
    return Decomposition(detail::loaded<sdc_eigen>(sdc_eigen_load, path.string().c_str()));
  }
  std::vector<std::byte> serialize() const { return detail::serialized(sdc_eigen_serialize, handle()); }
  static Decomposition deserialize(std::span<const std::byte> bytes) {
    return Decomposition(detail::loaded<sdc_eigen>(sdc_eigen_deserialize, bytes.data(), std::ssize(bytes)));
  }
};

// The orthogonal projector P on the eigenvectors below a shift.
class Projector : public detail::Handle<sdc_projector, sdc_projector_get, sdc_projector_destroy> {
 public:
  using Handle::Handle;

  // The number of eigenvalues below the shift.
  Index count() const { return static_cast<Index>(statistic("count")); }
  // y = P x.
  void apply(Input x, Output y) const {
    detail::require_product(x, size(), y, size());
    detail::check(sdc_projector_apply(handle(), x.type, x.cols, x.data, x.ld, y.data, y.ld));
  }
  std::vector<double> diagonal() const {
    std::vector<double> entries(size());
    detail::check(sdc_projector_diagonal(handle(), entries.data()));
    return entries;
  }
};

inline Decomposition eig(const Matrix& a, const Options& options = {}) {
  return Decomposition(detail::create<sdc_eigen>(sdc_eig, options, a.handle()));
}
// Only the eigenpairs with lo < w <= hi.
inline Decomposition eig_interval(const Matrix& a, double lo, double hi, const Options& options = {}) {
  return Decomposition(detail::create<sdc_eigen>(sdc_eig_interval, options, a.handle(), lo, hi));
}
// Only eigenpairs first .. first+count-1 of the ascending order.
inline Decomposition eig_range(const Matrix& a, Index first, Index count, const Options& options = {}) {
  return Decomposition(detail::create<sdc_eigen>(sdc_eig_range, options, a.handle(), first, count));
}
inline std::vector<double> eigvals(const Matrix& a, const Options& options = {}) {
  std::vector<double> w(a.size());
  detail::check(sdc_eigvals(a.handle(), options.make_handle().get(), w.data()));
  return w;
}
inline std::vector<double> eigvals_interval(const Matrix& a, double lo, double hi, const Options& options = {}) {
  std::vector<double> w(a.size());
  Index count = 0;
  detail::check(sdc_eigvals_interval(a.handle(), lo, hi, options.make_handle().get(), w.data(), &count));
  return {w.begin(), w.begin() + count};
}
inline std::vector<double> eigvals_range(const Matrix& a, Index first, Index count, const Options& options = {}) {
  std::vector<double> w(std::clamp<Index>(count, 0, a.size()));
  detail::check(sdc_eigvals_range(a.handle(), first, count, options.make_handle().get(), w.data()));
  return w;
}
// Solves the square matrices that stand side by side in a, and returns the eigenvalues of each in turn. Their
// eigenvectors go to v, if it is given, which has the type and shape of a and may be a itself.
inline std::vector<double> eig_stack(Input a, Output v = {}, char uplo = 'F', const Options& options = {}) {
  const Index n = a.rows;
  const Index count = n > 0 ? std::max<Index>(a.cols, 0) / n : 0;
  if (a.cols != n * count) throw Error(SDC_ERR_ARGUMENT, "the columns of a do not make square matrices");
  if (v.data != nullptr) detail::require_product(a, n, v, n);
  std::vector<double> w(a.cols);
  detail::check(sdc_eig_stack(a.type, uplo, n, count, a.data, a.ld, a.ld * n, options.make_handle().get(), w.data(),
                              v.data, v.ld, v.ld * n));
  return w;
}
// The number of eigenvalues below the shift.
inline Index count_below(const Matrix& a, double shift, const Options& options = {}) {
  Index count = 0;
  detail::check(sdc_count_below(a.handle(), shift, options.make_handle().get(), &count));
  return count;
}
// The diagonal of (A - z I)^-1 for each shift z in turn; for a pencil, B stands in place of I.
inline std::vector<Complex> resolvent_diagonal(const Matrix& a, std::span<const Complex> z,
                                               const Options& options = {}) {
  std::vector<Complex> g(a.size() * z.size());
  detail::check(
      sdc_resolvent_diagonal(a.handle(), std::ssize(z), z.data(), options.make_handle().get(), g.data(), a.size()));
  return g;
}
inline Projector projector(const Matrix& a, double shift, const Options& options = {}) {
  return Projector(detail::create<sdc_projector>(sdc_projector_create, options, a.handle(), shift));
}

// A structured matrix with no symmetry, square or not.
class General : public detail::Handle<sdc_general, sdc_general_get, sdc_general_destroy> {
 public:
  using Handle::Handle;

  static General dense(Input a, const Options& options = {}) {
    return make(sdc_general_create, options, a.type, a.rows, a.cols, a.data, a.ld);
  }
  // LAPACK band storage, (kl+ku+1)-by-n, of a matrix with m rows.
  static General banded(Index m, Index kl, Input ab, const Options& options = {}) {
    return make(sdc_general_create_banded, options, ab.type, m, ab.cols, kl, ab.rows - 1 - kl, ab.data, ab.ld);
  }
  // A(i, j) = t[i - j + n - 1].
  static General toeplitz(Index m, Index n, Input t, const Options& options = {}) {
    t.require_shape(std::max<Index>(m + n - 1, 0), 1, "t");
    return make(sdc_general_create_toeplitz, options, t.type, m, n, t.data);
  }
  // A(i, j) = h[i + j].
  static General hankel(Index m, Index n, Input h, const Options& options = {}) {
    h.require_shape(std::max<Index>(m + n - 1, 0), 1, "h");
    return make(sdc_general_create_hankel, options, h.type, m, n, h.data);
  }
  static General sparse(Index m, Index n, Indices rows, Indices cols, Input values, const Options& options = {}) {
    detail::require_equal(std::ssize(cols), std::ssize(rows), "the length of cols");
    values.require_shape(std::ssize(rows), 1, "values");
    return make(sdc_general_create_sparse, options, values.type, m, n, values.rows, rows.data(), cols.data(),
                values.data);
  }
  template <Scalar T = double>
  static General from_entries(Index m, Index n, const std::type_identity_t<Entries<T>>& entries,
                              const Options& options = {}) {
    const Matvec<T> none;
    detail::Callbacks<T> callbacks{n, none, entries};
    return make(sdc_general_create_entries, options, detail::kScalar<T>, m, n, callbacks.on_entries, &callbacks);
  }

  Index rows() const { return static_cast<Index>(statistic("m")); }
  Index cols() const { return size(); }
  // trans: 'N' y = A x, 'T' y = A^T x, 'C' y = A^H x.
  void multiply(Input x, Output y, char trans = 'N') const {
    const bool plain = detail::is_plain(trans);
    detail::require_product(x, plain ? cols() : rows(), y, plain ? rows() : cols());
    detail::check(sdc_general_multiply(handle(), trans, x.type, x.cols, x.data, x.ld, y.data, y.ld));
  }

 private:
  template <class Constructor, class... Arguments>
  static General make(Constructor constructor, const Options& options, Arguments... arguments) {
    return General(detail::create<sdc_general>(constructor, options, arguments...));
  }
};

enum class Side : char { kU = 'U', kV = 'V' };

// A = U diag(s) V^H, with U and V kept factored.
class Svd : public detail::Handle<sdc_singular, sdc_singular_get, sdc_singular_destroy> {
 public:
  using Handle::Handle;

  // U and V have count() columns, and so many rows.
  Index count() const { return static_cast<Index>(statistic("count")); }
  Index rows(Side side) const { return static_cast<Index>(statistic(side == Side::kU ? "m" : "n")); }
  // Descending.
  std::vector<double> values() const {
    std::vector<double> s(count());
    detail::check(sdc_singular_values(handle(), s.data()));
    return s;
  }
  // trans: 'N' y = U x, 'T' y = U^T x, 'C' y = U^H x; or the same with V.
  void apply(Side side, Input x, Output y, char trans = 'N') const {
    const bool plain = detail::is_plain(trans);
    detail::require_product(x, plain ? count() : rows(side), y, plain ? rows(side) : count());
    detail::check(
        sdc_singular_apply(handle(), static_cast<char>(side), trans, x.type, x.cols, x.data, x.ld, y.data, y.ld));
  }
  // Fills v with the columns from `first` on.
  void vectors(Side side, Index first, Output v) const {
    v.require_shape(rows(side), v.cols, "v");
    detail::check(sdc_singular_vectors(handle(), static_cast<char>(side), first, v.cols, v.type, v.data, v.ld));
  }
  // x = V diag(f) U^H b.
  void filter(Reals f, Input b, Output x) const {
    detail::require_equal(std::ssize(f), count(), "the length of f");
    detail::require_product(b, rows(Side::kU), x, rows(Side::kV));
    detail::check(sdc_singular_filter(handle(), f.data(), b.type, b.cols, b.data, b.ld, x.data, x.ld));
  }
  Accuracy check(const General& a, Index probes = 0, const Options& options = {}) const {
    Accuracy found;
    detail::check(sdc_singular_check(handle(), a.handle(), probes, options.make_handle().get(), &found.residual,
                                     &found.orthogonality));
    return found;
  }

  void save(const std::filesystem::path& path) const {
    detail::check(sdc_singular_save(handle(), path.string().c_str()));
  }
  static Svd load(const std::filesystem::path& path) {
    return Svd(detail::loaded<sdc_singular>(sdc_singular_load, path.string().c_str()));
  }
  std::vector<std::byte> serialize() const { return detail::serialized(sdc_singular_serialize, handle()); }
  static Svd deserialize(std::span<const std::byte> bytes) {
    return Svd(detail::loaded<sdc_singular>(sdc_singular_deserialize, bytes.data(), std::ssize(bytes)));
  }
};

inline Svd svd(const General& a, const Options& options = {}) {
  return Svd(detail::create<sdc_singular>(sdc_svd, options, a.handle()));
}
inline std::vector<double> svdvals(const General& a, const Options& options = {}) {
  std::vector<double> s(std::min(a.rows(), a.cols()));
  detail::check(sdc_svdvals(a.handle(), options.make_handle().get(), s.data()));
  return s;
}

// Empty, unless this thread's last solve left small values that may have no correct digit.
inline std::string last_warning() { return sdc_last_warning(); }
// The steps that were planned for this thread's last solve, with estimates of their times and of the memory.
inline std::string last_plan() { return sdc_last_plan(); }
// A statistic of this thread's last solve, even if that kept no decomposition.
inline double last_statistic(const std::string& key) {
  double value = 0;
  detail::check(sdc_last_statistic(key.c_str(), &value));
  return value;
}
// The bytes that a call may use unless "max_memory" is set.
inline Index memory_limit() {
  Index bytes = 0;
  detail::check(sdc_memory_limit(&bytes));
  return bytes;
}

}  // namespace superdc

#endif  // SUPERDC_HPP
