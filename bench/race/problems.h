// The matrices of the race.
#pragma once

#include <functional>
#include <string>

#include "dense/matrix.h"
#include "superdc.h"

namespace sdc::bench {

struct Problem {
  Index n = 0;
  bool is_complex = false;
  std::function<sdc_status(const sdc_options*, sdc_hss**)> create;
  // Lower band storage, for a band matrix; one of the two.
  Matrix<double> band;
  Matrix<Complex> complex_band;
  // For any other matrix.
  std::function<double(Index, Index)> entry;
};

inline constexpr const char* kProblemNames =
    "laplacian, ramp, random, strip:KD, band:KD, random-band:KD, complex-band:KD, toeplitz, prolate, sqrt, dense, "
    "FILE.dat";

// The problem refers to itself, so it stays where it is made.
std::unique_ptr<Problem> make_problem(const std::string& name, Index n);

}  // namespace sdc::bench
