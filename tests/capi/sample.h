// Seeded matrices for every constructor, each with its entries in long double.
#pragma once

#include <array>
#include <functional>

#include "support/reference.h"
#include "support/wide.h"

namespace sdc::test {

enum class Constructor {
  kTridiagonal,
  kBanded,
  kLowRank,
  kArrowhead,
  kSparse,
  kGenerators,
  kHodlr,
  kDense,
  kEntries,
  kMatvec,
  kMatvecAndEntries,
  kKernel,
  kToeplitz,
};
// All, in that order.
std::vector<Constructor> constructors();

inline constexpr std::array kMethods{"superdc", "arrowhead", "spectral", "lapack", "slice"};

struct Recipe {
  Constructor constructor = Constructor::kTridiagonal;
  Index n = 0;
  bool is_complex = false;
  std::uint64_t seed = 1;
  // Entries that tie, vanish, nearly agree or span twenty decades, in place of normal ones.
  bool awkward = false;
  // The matrix is scale * (A + shift I). Kernel matrices are real and take neither.
  double scale = 1;
  double shift = 0;
  // False leaves out the n-by-n `entries`, where the constructor can do without them.
  bool with_entries = true;
};
std::ostream& operator<<(std::ostream& out, const Recipe& recipe);

struct Sample {
  // Calls the constructor, and allocates nothing itself.
  std::function<sdc_status(const sdc_options*, sdc_hss**)> construct;
  Matrix<Wide> entries;
  bool is_complex = false;
  // The largest |s_j| |z_j|^2 of a low-rank matrix. Where such terms cancel, errors are relative to them.
  double largest_term = 0;

  HssHandle build(const sdc_options* opts = nullptr) const { return create(construct, opts); }
  Matrix<Complex> rounded() const;
};

Sample make_sample(const Recipe& recipe);
// Any Hermitian matrix, through a constructor that takes any: kSparse, or kDense to kMatvecAndEntries.
Sample sample_of(const Matrix<Complex>& a, bool is_complex, Constructor constructor, char uplo = 'L');

// Whether the method takes this matrix. All take a tridiagonal one, and all but "arrowhead" take any.
bool fits(const char* method, const HssHandle& a, const Recipe& recipe);

// Of this thread's last solve.
double last_statistic(const char* key);

}  // namespace sdc::test
