// One call of a replaced routine on a seeded random matrix, with all its arguments open to change.
#pragma once

#include <gtest/gtest.h>

#include <complex>
#include <string>
#include <vector>

namespace sdc::test {

enum class Routine { kDstedc, kZstedc, kDstevd, kDsterf, kDsbevd, kZhbevd };

struct Call {
  using Complex = std::complex<double>;

  // Valid arguments, padded arrays, and the workspace that LAPACK asks for. The bandwidth is for band routines.
  Call(Routine routine, char job, int n, char uplo = 'L', int bandwidth = 3, double scale = 1);

  // Replaces the matrix with a tridiagonal one, of the same order.
  void set_matrix(const std::vector<double>& diagonal, const std::vector<double>& subdiagonal);

  // Returns info. Allocates nothing.
  int run();
  // After run(): the eigenpairs keep the accuracy promise, and the padding is untouched.
  ::testing::AssertionResult accurate() const;
  // After run(), for n > 2: LAPACK overwrites the matrix's outermost entries, and superdc leaves them.
  bool solved_by_superdc() const;
  bool is_band() const { return routine == Routine::kDsbevd || routine == Routine::kZhbevd; }
  bool is_complex() const { return routine == Routine::kZstedc || routine == Routine::kZhbevd; }
  // Element i of an array of the routine's scalar type.
  Complex get(const std::vector<double>& array, int i) const;
  std::string name() const;

  Routine routine;
  char job, uplo;
  int n, kd, ldab, ldz;
  int lwork = -1, lrwork = -1, liwork = -1;
  std::vector<double> d, e, ab, z, work, rwork;
  std::vector<int> iwork;

 private:
  void set(std::vector<double>& array, int i, Complex value) const;
  void set_entry(int i, int j, Complex value);
  int band_index(int i, int j) const;
  bool multiplies() const;
  // Column k of Q: that of Z, less the unitary matrix that Z held on entry.
  std::vector<Complex> eigenvector(int k) const;

  double scale_;
  std::vector<Complex> matrix_;  // n-by-n, unscaled
  std::vector<double> e_before_, ab_before_, z_before_;
};

// Each routine with each of its jobs and triangles.
std::vector<Call> all_calls(int n, int bandwidth = 3, double scale = 1);

}  // namespace sdc::test
