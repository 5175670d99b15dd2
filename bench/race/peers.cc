#include "peers.h"

#include "dense/lapacke_call.h"

namespace sdc::bench {
namespace {

// On huge pages, as ours are.
template <class T>
std::shared_ptr<Matrix<T>> square(Index n) {
  return std::make_shared<Matrix<T>>(Matrix<T>::uninitialized(n, n));
}

template <class Driver>
Peer tridiagonal_peer(const Problem& p, bool vectors, Driver driver) {
  return {[&p, vectors, driver] {
    return [&p, vectors, driver](double* w) {
      std::vector<double> d(p.n);
      std::vector<double> e(p.n);
      for (Index j = 0; j < p.n; ++j) std::tie(d[j], e[j]) = std::pair(p.band(0, j), p.band(1, j));
      std::copy(d.begin(), d.end(), w);
      check_info(driver(blas_int(p.n), w, d.data(), e.data(), square<double>(vectors ? p.n : 1)->data()), "driver");
    };
  }};
}

template <class T>
Peer band_peer(const Matrix<T>& band, char job) {
  return {[&band, job] {
    return [&band, job](double* w) {
      Matrix<T> ab = band;
      const int n = blas_int(ab.cols());
      const int rows = blas_int(ab.rows());
      const auto z = square<T>(job == 'V' ? n : 1);
      if constexpr (kIsComplex<T>) {
        check_info(LAPACKE_zhbevd(LAPACK_COL_MAJOR, job, 'L', n, rows - 1, ab.data(), rows, w, z->data(), n), "zhbevd");
      } else {
        check_info(LAPACKE_dsbevd(LAPACK_COL_MAJOR, job, 'L', n, rows - 1, ab.data(), rows, w, z->data(), n), "dsbevd");
      }
    };
  }};
}

// Writing out the dense matrix is not timed.
template <class T>
Peer dense_peer(const Problem& p, const Matrix<T>& band, char job) {
  return {[&p, &band, job] {
    const auto a = square<T>(p.n);
    for (Index j = 0; j < p.n; ++j) {
      for (Index i = j; i < p.n; ++i) (*a)(i, j) = p.entry ? p.entry(i, j) : i - j < band.rows() ? band(i - j, j) : T{};
    }
    return [a, job](double* w) {
      const int n = blas_int(a->rows());
      if constexpr (kIsComplex<T>) {
        check_info(LAPACKE_zheevd(LAPACK_COL_MAJOR, job, 'L', n, a->data(), n, w), "zheevd");
      } else {
        check_info(LAPACKE_dsyevd(LAPACK_COL_MAJOR, job, 'L', n, a->data(), n, w), "dsyevd");
      }
    };
  }};
}

int run_dsterf(int n, double* w, double* /*d*/, double* e, double* /*z*/) { return LAPACKE_dsterf(n, w, e); }

int run_dstevd(int n, double* w, double* /*d*/, double* e, double* z) {
  return LAPACKE_dstevd(LAPACK_COL_MAJOR, 'V', n, w, e, z, n);
}

int run_dstemr(int n, double* w, double* d, double* e, double* z) {
  int found = 0;
  int relative_accuracy = 0;
  std::vector<int> support(Index{2} * n);
  return LAPACKE_dstemr(LAPACK_COL_MAJOR, 'V', 'A', n, d, e, 0, 0, 0, 0, &found, w, z, n, n, support.data(),
                        &relative_accuracy);
}

}  // namespace

std::map<std::string, Peer> peers_for(const Problem& p, bool vectors) {
  const char job = vectors ? 'V' : 'N';
  if (p.is_complex) return {{"zhbevd", band_peer(p.complex_band, job)}, {"zheevd", dense_peer(p, p.complex_band, job)}};
  if (p.entry) return {{"dsyevd", dense_peer(p, p.band, job)}};
  if (p.band.rows() != 2) return {{"dsbevd", band_peer(p.band, job)}, {"dsyevd", dense_peer(p, p.band, job)}};
  if (!vectors) return {{"dsterf", tridiagonal_peer(p, false, run_dsterf)}};
  return {{"dstevd", tridiagonal_peer(p, true, run_dstevd)}, {"dstemr", tridiagonal_peer(p, true, run_dstemr)}};
}

}  // namespace sdc::bench
