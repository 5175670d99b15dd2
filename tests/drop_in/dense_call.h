// One call of a replaced routine for dense matrices, with all its arguments open to change.
#pragma once

#include <gtest/gtest.h>

#include <complex>
#include <functional>
#include <string>
#include <vector>

namespace sdc::test {

// Entry (i, j) of a Hermitian matrix, for i >= j. A real routine takes the real part.
using Entries = std::function<std::complex<double>(int i, int j)>;

// Seeded, with parts between -1 and 1.
Entries random_entries(int seed);

enum class Driver { kEv, kEvd, kEvr, kGvd };

struct DenseCall {
  using Complex = std::complex<double>;

  // Valid arguments, padded arrays, the least workspace, and a well conditioned B.
  DenseCall(Driver driver, bool is_complex, char job, char uplo, int n, const Entries& entries);

  void set_mass(const Entries& entries);

  // Both return info. The first allocates nothing.
  int run();
  int run_lapacks();
  // Runs the call, and returns the first line that the drop-in reports. Needs SUPERDC_LAPACK_VERBOSE=1.
  std::string verdict(int expected_info = 0);
  // After run(): LAPACK's eigenvalues, vectors that keep the accuracy promise, LAPACK's factor in B, and nothing
  // written that is not an output.
  ::testing::AssertionResult agrees_with_lapack() const;
  // Entry (i, k) of the eigenvectors.
  Complex q(int i, int k) const;
  std::string name() const;

  Driver driver;
  bool is_complex;
  char job, uplo, range = 'A';
  int n, lda, ldb, ldz, itype = 1, il = 0, iu = 0, found;
  double vl = 0, vu = 0;
  int lwork = 1, lrwork = 1, liwork = 1;
  std::vector<double> a, b, w, z, work, rwork;
  std::vector<int> iwork, support;

 private:
  template <class Choose>
  int run_chosen(const Choose& choose);
  bool has_vectors() const { return std::toupper(job) == 'V'; }
  bool is_stored(int i, int j) const { return i < n && j < n && (std::toupper(uplo) == 'U' ? i <= j : i >= j); }
  Complex get(const std::vector<double>& array, int index) const;
  std::vector<double> triangle_of(const Entries& entries, int ld) const;
  std::vector<Complex> times_vector(const std::vector<double>& triangle, int ld, int k) const;
  double error_of_vectors(double norm) const;
  bool wrote_outputs_alone() const;

  std::vector<double> a_before_, b_before_;
};

// Each routine with each job, and both triangles.
std::vector<DenseCall> all_dense_calls(int n, const Entries& entries = random_entries(1));

}  // namespace sdc::test
