// Matrices with no symmetry by every constructor, and checks of their SVD against dense LAPACK.
#pragma once

#include <functional>

#include "support/reference.h"

namespace sdc::test {

using GeneralHandle = std::unique_ptr<sdc_general, Destroy>;
using SingularHandle = std::unique_ptr<sdc_singular, Destroy>;

enum class Input { kDense, kBanded, kSparse, kEntries, kToeplitz, kHankel };

// Saved files rest on the entries of a recipe: do not change how they are made.
struct Rectangle {
  Input input;
  Index m, n;
  // Entries outside these diagonals are 0. A Hankel matrix is a Toeplitz one with its columns reversed.
  Index kl, ku;
  bool is_complex = false;
  std::uint64_t seed = 1;
  // What neither a Toeplitz nor a Hankel matrix can have: a share of zero rows and columns, rows that shrink by so many
  // decades, and only entries of -1, 0 and 1, which make values repeat.
  double zero_share = 0;
  double decades = 0;
  bool is_whole = false;

  Matrix<Complex> entries() const;
  // It allocates only in the library.
  std::function<sdc_status(const sdc_options*, sdc_general**)> constructor() const;
  GeneralHandle create(const sdc_options* opts = nullptr) const;
  SingularHandle decompose(const sdc_options* opts = nullptr) const;
};

std::ostream& operator<<(std::ostream& out, const Rectangle& rectangle);

double get(const SingularHandle& svd, const char* key);
SingularHandle decompose(const GeneralHandle& a, const sdc_options* opts = nullptr);
std::vector<double> singular_values(const SingularHandle& svd);
std::vector<double> lapack_singular_values(Matrix<Complex> a);
// All columns of side 'U' or 'V'.
Matrix<Complex> singular_vectors(const SingularHandle& svd, char side);

// Holds if the values descend, and they, both residuals, the orthogonality and all products with U and V keep the
// promise, the first two with that slack.
::testing::AssertionResult accurate(const Matrix<Complex>& a, const SingularHandle& svd, double slack = 0);

}  // namespace sdc::test
