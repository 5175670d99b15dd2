#include "support/rectangles.h"

#include <numeric>

#include "dense/blas.h"
#include "dense/lapacke_call.h"

namespace sdc::test {
namespace {

// The arrays of every constructor, with complex numbers as pairs.
struct Arrays {
  Matrix<Complex> a;
  bool is_complex;
  std::vector<double> values{};
  std::vector<Index> rows{}, cols{};

  void append(Complex value) {
    values.push_back(value.real());
    if (is_complex) values.push_back(value.imag());
  }

  static int32_t entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols,
                         void* block, int64_t ld) {
    const Arrays& self = *static_cast<const Arrays*>(user);
    for (Index j = 0; j < ncols; ++j) {
      for (Index i = 0; i < nrows; ++i) {
        const Complex value = self.a(rows[i], cols[j]);
        if (self.is_complex) {
          static_cast<Complex*>(block)[i + j * ld] = value;
        } else {
          static_cast<double*>(block)[i + j * ld] = value.real();
        }
      }
    }
    return 0;
  }
};

Arrays arrays_of(const Rectangle& r) {
  Arrays arrays{r.entries(), r.is_complex};
  const Matrix<Complex>& a = arrays.a;
  if (r.input == Input::kToeplitz || r.input == Input::kHankel) {
    for (Index k = 0; k < r.m + r.n - 1; ++k) {
      const Index j = std::min(k, r.n - 1);
      arrays.append(r.m * r.n == 0 ? 0 : a(k - j, r.input == Input::kHankel ? j : r.n - 1 - j));
    }
    return arrays;
  }
  const bool is_banded = r.input == Input::kBanded;
  for (Index j = 0; j < r.n; ++j) {
    for (Index i = is_banded ? j - r.ku : 0; i < (is_banded ? j + r.kl + 1 : r.m); ++i) {
      const Complex value = i < 0 || i >= r.m ? NAN : a(i, j);
      if (r.input == Input::kSparse && value == 0.0) continue;
      arrays.append(value);
      arrays.rows.push_back(i);
      arrays.cols.push_back(j);
    }
  }
  return arrays;
}

std::vector<Index> shuffled(Index n, Random& random) {
  std::vector<Index> order(n);
  std::iota(order.begin(), order.end(), 0);
  for (Index i = n - 1; i > 0; --i) std::swap(order[i], order[random.bits() % (i + 1)]);
  return order;
}

Matrix<Complex> applied(const SingularHandle& svd, char side, char trans, const Matrix<Complex>& x, Index rows) {
  Matrix<Complex> y(rows, x.cols());
  ok(sdc_singular_apply(svd.get(), side, trans, SDC_C128, x.cols(), x.data(), std::max<Index>(x.rows(), 1), y.data(),
                        std::max<Index>(rows, 1)));
  return y;
}

// The loss of orthogonality, and how far products differ from the columns.
double side_error(const SingularHandle& svd, char side, Matrix<Complex> q) {
  const Matrix<Complex> one = Matrix<Complex>::identity(q.cols());
  const double error = std::max({distance<Complex>(product<Complex>(q, Op::kAdjoint, q, Op::kNone), one),
                                 distance<Complex>(applied(svd, side, 'N', one, q.rows()), q),
                                 distance<Complex>(applied(svd, side, 'C', q, q.cols()), one)});
  conjugate_entries(q.view());
  return std::max(error, distance<Complex>(applied(svd, side, 'T', q, q.cols()), one));
}

}  // namespace

Matrix<Complex> Rectangle::entries() const {
  Random random(seed);
  const auto draw = [&] {
    const double re = 2 * random.uniform() - 1;
    const double im = is_complex ? 2 * random.uniform() - 1 : 0;
    return is_whole ? Complex(std::round(re), std::round(im)) : Complex(re, im);
  };
  Matrix<Complex> a(m, n);
  if (input == Input::kToeplitz || input == Input::kHankel) {
    for (Index k = -std::min(ku, n - 1); k <= std::min(kl, m - 1); ++k) {
      const Complex value = draw();
      for (Index j = std::max<Index>(-k, 0); j < std::min(n, m - k); ++j)
        a(j + k, input == Input::kHankel ? n - 1 - j : j) = value;
    }
    return a;
  }
  std::vector<double> scales(m + n);
  for (double& scale : scales) scale = random.uniform() < zero_share ? 0 : 1;
  for (Index i = 0; i < m; ++i) scales[i] *= std::pow(10.0, -decades * as_real(i) / as_real(m));
  const std::vector<Index> rows = shuffled(m, random);
  const std::vector<Index> cols = shuffled(n, random);
  for (Index j = 0; j < n; ++j) {
    for (Index i = std::max<Index>(j - ku, 0); i < std::min(m, j + kl + 1); ++i)
      (input == Input::kSparse ? a(rows[i], cols[j]) : a(i, j)) = draw() * scales[i] * scales[m + j];
  }
  return a;
}

std::function<sdc_status(const sdc_options*, sdc_general**)> Rectangle::constructor() const {
  return [r = *this, arrays = std::make_shared<Arrays>(arrays_of(*this))](const sdc_options* opts, sdc_general** out) {
    const sdc_scalar type = r.is_complex ? SDC_C128 : SDC_F64;
    const double* values = arrays->values.data();
    switch (r.input) {
      case Input::kDense:
        return sdc_general_create(type, r.m, r.n, values, std::max<Index>(r.m, 1), opts, out);
      case Input::kBanded:
        return sdc_general_create_banded(type, r.m, r.n, r.kl, r.ku, values, r.kl + r.ku + 1, opts, out);
      case Input::kSparse:
        return sdc_general_create_sparse(type, r.m, r.n, std::ssize(arrays->rows), arrays->rows.data(),
                                         arrays->cols.data(), values, opts, out);
      case Input::kEntries:
        return sdc_general_create_entries(type, r.m, r.n, Arrays::entries, arrays.get(), opts, out);
      case Input::kToeplitz:
        return sdc_general_create_toeplitz(type, r.m, r.n, values, opts, out);
      case Input::kHankel:
        break;
    }
    return sdc_general_create_hankel(type, r.m, r.n, values, opts, out);
  };
}

GeneralHandle Rectangle::create(const sdc_options* opts) const {
  sdc_general* a = nullptr;
  ok(constructor()(opts, &a));
  return GeneralHandle(a);
}

SingularHandle Rectangle::decompose(const sdc_options* opts) const { return test::decompose(create(opts), opts); }

std::ostream& operator<<(std::ostream& out, const Rectangle& r) {
  return out << "{Input(" << static_cast<int>(r.input) << "), " << r.m << ", " << r.n << ", " << r.kl << ", " << r.ku
             << ", " << r.is_complex << ", " << r.seed << ", " << r.zero_share << ", " << r.decades << ", "
             << r.is_whole << "}";
}

double get(const SingularHandle& svd, const char* key) {
  double value = 0;
  ok(sdc_singular_get(svd.get(), key, &value));
  return value;
}

SingularHandle decompose(const GeneralHandle& a, const sdc_options* opts) {
  sdc_singular* svd = nullptr;
  ok(sdc_svd(a.get(), opts, &svd));
  return SingularHandle(svd);
}

std::vector<double> singular_values(const SingularHandle& svd) {
  std::vector<double> s(static_cast<Index>(get(svd, "count")));
  ok(sdc_singular_values(svd.get(), s.data()));
  return s;
}

std::vector<double> lapack_singular_values(Matrix<Complex> a) {
  const auto m = static_cast<int>(a.rows());
  const auto n = static_cast<int>(a.cols());
  std::vector<double> s(std::min(m, n));
  // OpenBLAS reads past the end of the matrix.
  std::vector<Complex> padded(a.data(), a.data() + a.rows() * a.cols());
  padded.resize(padded.size() + 2 * a.rows());
  if (!s.empty() &&
      LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'N', m, n, padded.data(), m, s.data(), nullptr, 1, nullptr, 1) != 0)
    throw std::runtime_error("zgesdd failed");
  return s;
}

Matrix<Complex> singular_vectors(const SingularHandle& svd, char side) {
  Matrix<Complex> q(static_cast<Index>(get(svd, side == 'U' ? "m" : "n")), static_cast<Index>(get(svd, "count")));
  const Index ld = std::max<Index>(q.rows(), 1);
  if (get(svd, "scalar") == double{SDC_C128}) {
    ok(sdc_singular_vectors(svd.get(), side, 0, q.cols(), SDC_C128, q.data(), ld));
    return q;
  }
  std::vector<double> real(q.rows() * q.cols());
  ok(sdc_singular_vectors(svd.get(), side, 0, q.cols(), SDC_F64, real.data(), ld));
  std::ranges::copy(real, q.data());
  return q;
}

::testing::AssertionResult accurate(const Matrix<Complex>& a, const SingularHandle& svd, double slack) {
  const std::vector<double> s = singular_values(svd);
  const std::vector<double> wanted = lapack_singular_values(a);
  if (s.size() != wanted.size() || !std::ranges::is_sorted(s, std::greater()) || (!s.empty() && !(s.back() >= 0)))
    return ::testing::AssertionFailure() << "the values are too few, negative or out of order";
  const Matrix<Complex> u = singular_vectors(svd, 'U');
  const Matrix<Complex> v = singular_vectors(svd, 'V');
  Matrix<Complex> values(u.cols(), u.cols());
  double value_error = 0;
  for (Index k = 0; k < u.cols(); ++k) {
    values(k, k) = s[k];
    value_error = std::max(value_error, std::abs(s[k] - wanted[k]));
  }
  const double residual =
      std::max(distance<Complex>(product<Complex>(a, v), product<Complex>(u, values)),
               distance<Complex>(product<Complex>(a, Op::kAdjoint, u, Op::kNone), product<Complex>(v, values)));
  const double orthogonality = std::max(side_error(svd, 'U', u), side_error(svd, 'V', v));
  const double limit = bound(std::max(a.rows(), a.cols()));
  const double norm = s.empty() ? 0 : wanted[0];
  if (value_error <= (limit + slack) * norm && residual <= (limit + slack) * norm && orthogonality <= limit)
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "values " << value_error / norm << ", residual " << residual / norm
                                       << ", orthogonality " << orthogonality << "; promised " << limit;
}

}  // namespace sdc::test
