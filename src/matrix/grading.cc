#include "matrix/grading.h"

#include "dense/random.h"

namespace sdc {
namespace {

// One random product may nearly vanish in some row by chance; this many do not.
constexpr Index kProbes = 4;

// For each row, a number within a modest factor of its norm: the entries of S x for random x.
template <class T>
Buffer<double> row_scales(const Form<T>& form) {
  Buffer<double> scales(form.order(), 0);
  Random random(1);
  // A dense form takes no longer over all of them than over one.
  auto x = Matrix<T>::uninitialized(form.order(), form.is_dense() ? kProbes : 1);
  auto y = Matrix<T>::uninitialized(form.order(), x.cols());
  for (Index probe = 0; probe < kProbes; probe += x.cols()) {
    random.fill_uniformly(x.data(), x.rows() * x.cols());
    form.multiply(x, y.view());
    for (Index j = 0; j < y.cols(); ++j) {
      for (Index i = 0; i < y.rows(); ++i) scales[i] = std::max(scales[i], largest_part(y(i, j)));
    }
    checkpoint();
  }
  return scales;
}

}  // namespace

bool is_graded(const StructuredMatrix& a) {
  // The rows of a Toeplitz matrix are alike, whatever those of its transform.
  if (a.transform->fast != FastTransform::kNone) return false;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const double scale : a.visit([](const auto& form) { return row_scales(form); })) {
    // A zero row only makes the matrix singular.
    if (scale > 0) least = std::min(least, scale);
    most = std::max(most, scale);
  }
  return most > kGradedRatio * least;
}

}  // namespace sdc
