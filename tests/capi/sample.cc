#include "sample.h"

#include "dense/blas.h"

namespace sdc::test {
namespace {

using Reals = std::vector<double>;

sdc_scalar type_of(bool is_complex) { return is_complex ? SDC_C128 : SDC_F64; }

// As the C interface takes it.
Reals packed(const Matrix<Complex>& a, bool is_complex) {
  Reals parts;
  for (Index i = 0; i < a.rows() * a.cols(); ++i) {
    parts.push_back(a.data()[i].real());
    if (is_complex) parts.push_back(a.data()[i].imag());
  }
  return parts;
}

Matrix<Wide> widened(const Matrix<Complex>& a) {
  Matrix<Wide> result(a.rows(), a.cols());
  for (Index i = 0; i < a.rows() * a.cols(); ++i) result.data()[i] = Wide(a.data()[i]);
  return result;
}

// x y^H.
Matrix<Wide> outer(const Matrix<Wide>& x, const Matrix<Wide>& y) {
  Matrix<Wide> product(x.rows(), y.rows());
  for (Index l = 0; l < x.cols(); ++l) {
    for (Index j = 0; j < y.rows(); ++j) {
      for (Index i = 0; i < x.rows(); ++i) product(i, j) += x(i, l) * wide::conj(y(j, l));
    }
  }
  return product;
}

class Maker {
 public:
  explicit Maker(const Recipe& recipe)
      : recipe_(recipe), n_(recipe.n), type_(type_of(recipe.is_complex)), random_(recipe.seed) {
    sample_.is_complex = recipe.is_complex;
    if (recipe.with_entries) sample_.entries = Matrix<Wide>(n_, n_);
  }

  Sample make() {
    switch (recipe_.constructor) {
      case Constructor::kTridiagonal:
        tridiagonal();
        break;
      case Constructor::kBanded:
        banded();
        break;
      case Constructor::kLowRank:
        low_rank();
        break;
      case Constructor::kArrowhead:
        arrowhead();
        break;
      case Constructor::kGenerators:
      case Constructor::kHodlr:
        tree();
        break;
      case Constructor::kKernel:
        kernel();
        break;
      case Constructor::kToeplitz:
        toeplitz();
        break;
      default:
        return general();
    }
    return std::move(sample_);
  }

 private:
  Index below(Index limit) { return static_cast<Index>(random_.bits() % static_cast<std::uint64_t>(limit)); }

  double draw(Index style, double tiny, Index i, Index count) {
    switch (style) {
      case 1:
        return static_cast<double>(below(3) - 1);
      case 2:
        return 1;
      case 3:
        return std::pow(10.0, -20 * random_.uniform());
      case 4:
        return 1 + 0x1p-50 * static_cast<double>(below(4));
      case 5:
        return below(10) == 0 ? random_.normal() : 0;
      case 6:
        return tiny;
      case 7:
        return std::pow(tiny, static_cast<double>(i) / static_cast<double>(count));
      case 8:
        return std::abs(static_cast<double>(i % 11 - 5));
      case 9:
        return i % 7 == 6 ? tiny : 1;
      default:
        return random_.normal();
    }
  }

  // Each column has a style of its own.
  Matrix<Complex> block(Index rows, Index cols, double scale, bool real = false) {
    Matrix<Complex> a(rows, cols);
    for (Index j = 0; j < cols; ++j) {
      const Index style = recipe_.awkward ? below(10) : 0;
      const double tiny = std::pow(10.0, static_cast<double>(-6 - below(11)));
      for (Index i = 0; i < rows; ++i) {
        a(i, j) = scale * draw(style, tiny, i, rows);
        if (recipe_.is_complex && !real) a(i, j).imag(scale * draw(style, tiny, i, rows));
      }
    }
    return a;
  }

  Matrix<Complex> diagonal(Index count) {
    Matrix<Complex> d = block(count, 1, recipe_.scale, true);
    for (Index i = 0; i < count; ++i) d(i, 0) += recipe_.scale * recipe_.shift;
    return d;
  }

  // Column k holds the k-th subdiagonal.
  Matrix<Complex> diagonals(Index order, Index kd) {
    Matrix<Complex> band = block(order, kd + 1, recipe_.scale);
    copy<Complex>(diagonal(order), band.view().col_range(0, 1));
    return band;
  }

  Matrix<Complex> dense_band(Index order, Index kd) {
    const Matrix<Complex> band = diagonals(order, kd);
    Matrix<Complex> a(order, order);
    for (Index j = 0; j < order; ++j) {
      for (Index i = j; i <= std::min(order - 1, j + kd); ++i) a(j, i) = std::conj(a(i, j) = band(j, i - j));
    }
    return a;
  }

  template <class T>
  void set(Index i, Index j, const T& value) {
    if (!recipe_.with_entries) return;
    sample_.entries(j, i) = wide::conj(Wide(value));
    sample_.entries(i, j) = Wide(value);
  }

  Reals pack(const Matrix<Complex>& a) const { return packed(a, recipe_.is_complex); }

  // The two constructors that take a real diagonal and n-1 further entries; entry j lies in row row_of(j).
  void diagonal_and_vector(decltype(sdc_hss_create_tridiagonal)* constructor,
                           const std::function<Index(Index)>& row_of) {
    const Matrix<Complex> d = diagonal(n_);
    const Matrix<Complex> e = block(n_, 1, recipe_.scale);
    for (Index j = 0; j < n_; ++j) {
      set(j, j, d(j, 0));
      if (j + 1 < n_) set(row_of(j), j, e(j, 0));
    }
    sample_.construct = [constructor, type = type_, n = n_, d = packed(d, false), e = pack(e)](auto... rest) {
      return constructor(type, n, d.data(), e.data(), rest...);
    };
  }
  void tridiagonal() {
    diagonal_and_vector(sdc_hss_create_tridiagonal, [](Index j) { return j + 1; });
  }
  void arrowhead() {
    diagonal_and_vector(sdc_hss_create_arrowhead, [this](Index) { return n_ - 1; });
  }

  void banded() {
    const Index kd = recipe_.awkward ? below(6) : 2;
    const char uplo = below(2) == 0 ? 'L' : 'U';
    const Matrix<Complex> band = diagonals(n_, kd);
    Matrix<Complex> ab(kd + 1, n_);
    for (Index j = 0; j < n_; ++j) {
      for (Index k = 0; k <= kd && j + k < n_; ++k) {
        set(j + k, j, band(j, k));
        (uplo == 'L' ? ab(k, j) : ab(kd - k, j + k)) = uplo == 'L' ? band(j, k) : std::conj(band(j, k));
      }
    }
    sample_.construct = [type = type_, uplo, n = n_, kd, ab = pack(ab)](auto... rest) {
      return sdc_hss_create_banded(type, uplo, n, kd, ab.data(), kd + 1, rest...);
    };
  }

  void low_rank() {
    const Index k = recipe_.awkward ? below(5) : 2;
    const Matrix<Complex> d = diagonal(n_);
    const Matrix<Complex> z = block(n_, k, 1);
    Reals s = packed(block(k, 1, recipe_.scale, true), false);
    for (double& weight : s) weight *= random_.sign();
    Matrix<Wide> weighted = widened(z);
    for (Index i = 0; i < n_ * k; ++i) weighted.data()[i] *= s[i / n_];
    for (Index l = 0; l < k; ++l) {
      const double length = frobenius_norm<Complex>(z.view().col_range(l, 1));
      sample_.largest_term = std::max(sample_.largest_term, std::abs(s[l]) * length * length);
    }
    if (recipe_.with_entries) sample_.entries = outer(weighted, widened(z));
    for (Index i = 0; i < n_ && recipe_.with_entries; ++i) set(i, i, sample_.entries(i, i).real() + d(i, 0).real());
    sample_.construct = [type = type_, n = n_, d = packed(d, false), k, z = pack(z), s](auto... rest) {
      return sdc_hss_create_lowrank(type, n, d.data(), k, z.data(), std::max<Index>(n, 1), s.data(), rest...);
    };
  }

  void toeplitz() {
    Matrix<Complex> column = block(n_, 1, recipe_.scale);
    if (n_ > 0) column(0, 0) = diagonal(1)(0, 0);
    for (Index j = 0; j < n_ && recipe_.with_entries; ++j) {
      for (Index i = j; i < n_; ++i) set(i, j, column(i - j, 0));
    }
    sample_.construct = [type = type_, n = n_, column = pack(column)](auto... rest) {
      return sdc_hss_create_toeplitz(type, n, column.data(), rest...);
    };
  }

  void kernel() {
    using Function = Long (*)(Long);
    static constexpr std::array<std::pair<const char*, Function>, 6> kKernels{{
        {"exponential", [](Long r) { return wide::exp(-r); }},
        {"gaussian", [](Long r) { return wide::exp(-r * r / 2); }},
        {"matern32", [](Long r) { return r *= wide::sqrt(Long(3)), (1 + r) * wide::exp(-r); }},
        {"matern52", [](Long r) { return r *= wide::sqrt(Long(5)), (1 + r + r * r / 3) * wide::exp(-r); }},
        {"cauchy", [](Long r) { return 1 / (1 + r * r); }},
        {"sqrt", [](Long r) { return wide::sqrt(r); }},
    }};
    const auto kind = kKernels.at(recipe_.awkward ? below(6) : 0);
    const Index dim = recipe_.awkward ? 1 + below(3) : 1;
    const double length = std::pow(10.0, static_cast<double>(recipe_.awkward ? below(5) - 2 : 0));
    const Matrix<Complex> points = adjoint<Complex>(block(n_, dim, 1, true));
    for (Index j = 0; j < n_ && recipe_.with_entries; ++j) {
      for (Index i = j; i < n_; ++i) {
        Long square = 0;
        for (Index l = 0; l < dim; ++l) square += wide::norm(Wide(points(l, i)) - Wide(points(l, j)));
        set(i, j, kind.second(wide::sqrt(square) / length));
      }
    }
    sample_.is_complex = false;
    sample_.construct = [name = kind.first, length, n = n_, dim, points = packed(points, false)](auto... rest) {
      return sdc_hss_create_kernel(name, length, n, dim, points.data(), rest...);
    };
  }

  // A band, with a far corner or a smooth part on top.
  Sample general() {
    Matrix<Complex> a = dense_band(n_, recipe_.awkward && below(8) == 0 ? n_ : 1 + below(3));
    const Matrix<Complex> u = block(n_, 1, 1);
    const bool sparse = recipe_.constructor == Constructor::kSparse;
    for (Index j = 0; j < n_; ++j) {
      for (Index i = j + 1; i < n_; ++i) {
        if (!sparse || i - j == n_ - 1) a(j, i) = std::conj(a(i, j) += recipe_.scale * (u(i, 0) * std::conj(u(j, 0))));
      }
    }
    return sample_of(a, recipe_.is_complex, recipe_.constructor, "LUF"[below(3)]);
  }

  // For HODLR, `u` and `r` hold its u and v.
  struct Tree {
    std::vector<Index> left, right, size, rank;
    std::array<std::vector<Reals>, 4> blocks;
    std::array<std::vector<const void*>, 4> pointers;
  };
  enum Part { kD, kU, kR, kB };

  // Adds the node of these rows, splitting at random, and returns its basis.
  Matrix<Wide> grow(Tree& tree, Index first, Index size) {
    const bool nested = recipe_.constructor == Constructor::kGenerators;
    const std::size_t node = tree.size.size();
    const Index rank = recipe_.awkward ? below(4) : 2;
    tree.left.push_back(-1);
    tree.right.push_back(-1);
    tree.size.push_back(size);
    tree.rank.push_back(rank);
    for (auto& part : tree.blocks) part.emplace_back();
    const auto keep = [&](Part part, Index owner, const Matrix<Complex>& a) {
      tree.blocks[part][owner] = pack(a);
      return widened(a);
    };
    const auto place = [&](Index row, const Matrix<Wide>& a) {
      for (Index k = 0; k < a.rows() * a.cols(); ++k) set(row + k % a.rows(), first + k / a.rows(), a.data()[k]);
    };
    if (size <= 1 + below(12)) {
      place(first, keep(kD, node, dense_band(size, size)));
      return keep(kU, node, block(size, rank, 1));
    }
    const Index split = recipe_.awkward ? 1 + below(size - 1) : size / 2;
    const Index left = tree.left[node] = std::ssize(tree.size);
    const Matrix<Wide> upper = grow(tree, first, split);
    const Index right = tree.right[node] = std::ssize(tree.size);
    const Matrix<Wide> lower = grow(tree, first + split, size - split);
    if (!nested) {
      const Matrix<Wide> u = keep(kU, node, block(split, rank, recipe_.scale));
      const Matrix<Wide> v = keep(kR, node, block(size - split, rank, 1));
      if (recipe_.with_entries) place(first + split, outer(v, u));
      return {};
    }
    const Matrix<Wide> b = keep(kB, node, block(upper.cols(), lower.cols(), recipe_.scale));
    if (recipe_.with_entries) place(first + split, outer(outer(lower, b), upper));
    Matrix<Wide> basis(size, rank);
    for (const auto& [child, below_it, row] : {std::tuple{left, &upper, Index{0}}, {right, &lower, split}}) {
      const Matrix<Complex> r = block(below_it->cols(), rank, 0.5);
      keep(kR, child, r);
      copy<Wide>(outer(*below_it, widened(adjoint<Complex>(r))), basis.view().row_range(row, below_it->rows()));
    }
    return basis;
  }

  void tree() {
    const auto tree = std::make_shared<Tree>();
    grow(*tree, 0, n_);
    for (const Part part : {kD, kU, kR, kB}) {
      for (const Reals& entries : tree->blocks[part]) tree->pointers[part].push_back(entries.data());
    }
    sample_.construct = [tree, type = type_, nested = recipe_.constructor == Constructor::kGenerators](auto... rest) {
      const auto call = [&](auto constructor, auto... parts) {
        return constructor(type, std::ssize(tree->size), tree->left.data(), tree->right.data(), tree->size.data(),
                           tree->rank.data(), tree->pointers[parts].data()..., rest...);
      };
      return nested ? call(sdc_hss_create_generators, kD, kU, kR, kB) : call(sdc_hss_create_hodlr, kD, kU, kR);
    };
  }

  Recipe recipe_;
  Index n_;
  sdc_scalar type_;
  Random random_;
  Sample sample_;
};

// Behind the callbacks.
struct Stored {
  Index n, parts;
  Reals entries;
};

int32_t read_entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols, void* block,
                     int64_t ldb) {
  const auto& [n, parts, entries] = *static_cast<const Stored*>(user);
  for (Index j = 0; j < ncols; ++j) {
    for (Index i = 0; i < nrows; ++i) {
      std::copy_n(&entries[(rows[i] + cols[j] * n) * parts], parts,
                  static_cast<double*>(block) + (i + j * ldb) * parts);
    }
  }
  return 0;
}

template <class T>
int32_t multiply(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy) {
  const Stored& a = *static_cast<const Stored*>(user);
  gemm<T>(1, {reinterpret_cast<const T*>(a.entries.data()), a.n, a.n, a.n}, Op::kNone,
          {static_cast<const T*>(x), a.n, nrhs, ldx}, Op::kNone, 0, {static_cast<T*>(y), a.n, nrhs, ldy});
  return 0;
}

}  // namespace

std::vector<Constructor> constructors() {
  std::vector<Constructor> all(static_cast<int>(Constructor::kToeplitz) + 1);
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<Constructor>(i);
  return all;
}

std::ostream& operator<<(std::ostream& out, const Recipe& recipe) {
  static constexpr std::array kNames{"tridiagonal",         "banded", "lowrank", "arrowhead", "sparse",
                                     "generators",          "hodlr",  "dense",   "entries",   "matvec",
                                     "matvec with entries", "kernel", "toeplitz"};
  return out << kNames.at(static_cast<int>(recipe.constructor)) << (recipe.is_complex ? ", complex" : ", real")
             << ", n = " << recipe.n << ", seed " << recipe.seed << ", scale " << recipe.scale;
}

Matrix<Complex> Sample::rounded() const {
  Matrix<Complex> a(entries.rows(), entries.cols());
  for (Index i = 0; i < a.rows() * a.cols(); ++i) a.data()[i] = narrowed(entries.data()[i]);
  return a;
}

Sample make_sample(const Recipe& recipe) { return Maker(recipe).make(); }

Sample sample_of(const Matrix<Complex>& a, bool is_complex, Constructor constructor, char uplo) {
  const Index n = a.rows();
  const sdc_scalar type = type_of(is_complex);
  const auto stored = std::make_shared<Stored>(Stored{n, is_complex ? 2 : 1, packed(a, is_complex)});
  Sample sample{{}, widened(a), is_complex};
  if (constructor != Constructor::kSparse) {
    sample.construct = [=](auto... rest) {
      if (constructor == Constructor::kDense) {
        return sdc_hss_create(type, uplo, n, stored->entries.data(), std::max<Index>(n, 1), rest...);
      }
      if (constructor == Constructor::kEntries)
        return sdc_hss_create_entries(type, n, read_entries, stored.get(), rest...);
      return sdc_hss_create_matvec(type, n, is_complex ? multiply<Complex> : multiply<double>,
                                   constructor == Constructor::kMatvec ? nullptr : read_entries, stored.get(), rest...);
    };
    return sample;
  }
  std::vector<Index> rows;
  std::vector<Index> cols;
  Reals values;
  for (Index j = 0; j < n; ++j) {
    for (Index i = uplo == 'L' ? j : 0; i < (uplo == 'U' ? j + 1 : n); ++i) {
      if (a(i, j) == 0.0) continue;
      rows.push_back(i);
      cols.push_back(j);
      values.push_back(a(i, j).real());
      if (is_complex) values.push_back(a(i, j).imag());
    }
  }
  sample.construct = [=](auto... rest) {
    return sdc_hss_create_sparse(type, uplo, n, std::ssize(rows), rows.data(), cols.data(), values.data(), rest...);
  };
  return sample;
}

bool fits(const char* method, const HssHandle& a, const Recipe& recipe) {
  const std::string_view name = method;
  if (name != "arrowhead" || recipe.constructor == Constructor::kTridiagonal) return true;
  // Stops a method that takes the matrix as soon as it has work to report.
  Settings settings = Settings().text("method", method);
  ok(sdc_options_set_progress(
      settings, [](void*, const char*, double done) { return done > 0 ? 1 : 0; }, nullptr));
  sdc_eigen* eig = nullptr;
  const sdc_status status = sdc_eig(a.get(), settings, &eig);
  sdc_eigen_destroy(eig);
  return status != SDC_ERR_UNSUPPORTED;
}

double last_statistic(const char* key) {
  double value = 0;
  ok(sdc_last_statistic(key, &value));
  return value;
}

}  // namespace sdc::test
