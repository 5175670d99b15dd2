// What the opaque handles hold.
#pragma once

#include "eigmat/singular.h"
#include "general/general_matrix.h"
#include "matrix/structured_matrix.h"
#include "runtime/options.h"

struct sdc_options {
  sdc::Options value;
};

struct sdc_hss {
  sdc::StructuredMatrix value;
};

struct sdc_eigen {
  sdc::Decomposition value;
};

struct sdc_general {
  sdc::GeneralMatrix value;
};

struct sdc_singular {
  sdc::Singular value;
};

namespace sdc {

inline Options options_of(const sdc_options* opts) { return opts != nullptr ? opts->value : Options{}; }

// A call on a handle takes tol and threads from it unless its own options set them.
template <class Made>
Options options_of(const sdc_options* opts, const Made& handle) {
  Options options = options_of(opts);
  if (!options.tol) options.tol = handle.tol;
  if (options.threads == 0) options.threads = handle.threads;
  return options;
}

// For the calls on a handle that take no options.
template <class Made>
Options threads_of(const Made& handle) {
  Options options;
  options.threads = handle.threads;
  return options;
}

}  // namespace sdc
