// The settings behind sdc_options, and their keys.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/types.h"
#include "superdc.h"

namespace sdc {

// The numbers are those of the statistic "method".
enum class Method { kAuto = 0, kSuperDc = 1, kArrowhead = 2, kSpectral = 3, kLapack = 4, kSlice = 5 };
enum class UseOfQ { kAny, kFactored, kExplicit };
enum class Scheme { kHybrid, kMiddleWay, kFixedWeight, kGragg, kLeft, kRight };

struct Options {
  std::optional<double> tol;  // unset: the matrix's in a solve, otherwise 0
  std::optional<double> deflation_tol;
  double selection_threshold = 0.4;
  Index oversampling = 10;
  Index leaf_size = 0;
  Index max_rank = 0;
  Index max_memory = 0;
  Index threads = 0;
  Index seed = 20210809;
  Method method = Method::kAuto;
  UseOfQ eigenvectors = UseOfQ::kAny;
  Scheme secular = Scheme::kHybrid;
  // Has no key. For tests: if positive, method auto takes a way through a band of this half-bandwidth, or none.
  Index band_width = 0;
  sdc_progress_fn progress = nullptr;
  void* progress_user = nullptr;

  void set_real(std::string_view key, double value);
  void set_int(std::string_view key, Index value);
  void set_string(std::string_view key, std::string_view value);
};

}  // namespace sdc
