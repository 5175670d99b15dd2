#include "problems.h"

#include <fstream>
#include <numbers>
#include <stdexcept>

#include "dense/random.h"

namespace sdc::bench {
namespace {

constexpr double kPi = std::numbers::pi;

Matrix<double> constant_band(Index n, Index kd) {
  Matrix<double> band(kd + 1, n);
  fill(band.view(), -1);
  fill(band.view().row_range(0, 1), 3);
  return band;
}

// Anderson's model on a strip of the square lattice, with a potential uniform in (-1/2, 1/2).
Matrix<double> strip(Index n, Index width) {
  Matrix<double> band(width + 1, n);
  Random random(1);
  for (Index j = 0; j < n; ++j) {
    band(0, j) = random.uniform() - 0.5;
    band(1, j) = (j + 1) % width == 0 ? 0 : -1;
    band(width, j) = -1;
  }
  return band;
}

// STCollection's layout: n, then rows of index, diagonal and off-diagonal entry.
Matrix<double> read_tridiagonal(const std::string& path) {
  std::ifstream in(path);
  const auto next = [&] {
    std::string word;
    if (!(in >> word)) throw std::runtime_error("cannot read " + path);
    std::replace(word.begin(), word.end(), 'D', 'E');
    return std::stod(word);
  };
  Matrix<double> band(2, static_cast<Index>(next()));
  for (Index j = 0; j < band.cols(); ++j) {
    next();
    band(0, j) = next();
    band(1, j) = next();
  }
  return band;
}

bool set_band(Problem& p, const std::string& name) {
  const auto kd = [&] {
    const Index width = std::stoll(name.substr(name.find(':') + 1));
    if (width < 1) throw std::invalid_argument("the width of " + name + " must be positive");
    return width;
  };
  if (name == "laplacian" || name == "ramp") {
    p.band = constant_band(p.n, 1);
    // A slope this small breaks the symmetry without localising eigenvectors, so next to nothing deflates.
    for (Index j = 0; name == "ramp" && j < p.n; ++j) p.band(0, j) += 1e-3 * static_cast<double>(j) / p.n;
  } else if (name == "random" || name.starts_with("random-band:")) {
    p.band = Random(1).normal_matrix<double>(name == "random" ? 2 : kd() + 1, p.n);
  } else if (name.starts_with("band:")) {
    p.band = constant_band(p.n, kd());
  } else if (name.starts_with("strip:")) {
    p.band = strip(p.n, kd());
  } else if (name.starts_with("complex-band:")) {
    p.complex_band = Random(1).normal_matrix<Complex>(kd() + 1, p.n);
    p.is_complex = true;
  } else if (name.ends_with(".dat")) {
    p.band = read_tridiagonal(name);
    p.n = p.band.cols();
  } else {
    return false;
  }
  p.create = [&p](const sdc_options* opts, sdc_hss** out) {
    const Index rows = p.is_complex ? p.complex_band.rows() : p.band.rows();
    const void* entries = p.is_complex ? static_cast<void*>(p.complex_band.data()) : p.band.data();
    return sdc_hss_create_banded(p.is_complex ? SDC_C128 : SDC_F64, 'L', p.n, rows - 1, entries, rows, opts, out);
  };
  return true;
}

}  // namespace

std::unique_ptr<Problem> make_problem(const std::string& name, Index n) {
  auto p = std::make_unique<Problem>();
  p->n = n;
  if (set_band(*p, name)) return p;
  const auto numbers = std::make_shared<Matrix<double>>(Random(1).normal_matrix<double>(n, name == "dense" ? n : 1));
  double* x = numbers->data();
  if (name == "toeplitz" || name == "prolate") {
    for (Index k = 0; name == "prolate" && k < n; ++k) x[k] = k == 0 ? 0.5 : std::sin(kPi * k / 2) / (kPi * k);
    p->entry = [numbers, x](Index i, Index j) { return x[std::abs(i - j)]; };
    p->create = [n, x](auto* opts, auto** out) { return sdc_hss_create_toeplitz(SDC_F64, n, x, opts, out); };
  } else if (name == "sqrt") {
    for (Index k = 0; k < n; ++k) x[k] = std::cos(kPi * (2.0 * k + 1) / (2.0 * n));
    p->entry = [numbers, x](Index i, Index j) { return std::sqrt(std::abs(x[i] - x[j])); };
    p->create = [n, x](auto* opts, auto** out) { return sdc_hss_create_kernel("sqrt", 1, n, 1, x, opts, out); };
  } else if (name == "dense") {
    p->entry = [numbers](Index i, Index j) { return (*numbers)(std::max(i, j), std::min(i, j)); };
    p->create = [n, x](auto* opts, auto** out) { return sdc_hss_create(SDC_F64, 'L', n, x, n, opts, out); };
  } else {
    throw std::invalid_argument("no matrix is named " + name + "; there are " + kProblemNames);
  }
  return p;
}

}  // namespace sdc::bench
