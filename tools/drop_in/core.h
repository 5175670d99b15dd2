// libsuperdc, loaded on first use: a program that has no large eigenproblem never gets it, nor its BLAS and threads.
#pragma once

#include "superdc.h"

// Each becomes a member of Core, without its prefix.
#define SDC_CORE_FUNCTIONS(X) \
  X(inside_lapack)            \
  X(last_error)               \
  X(last_warning)             \
  X(thread_get_progress)      \
  X(thread_set_progress)      \
  X(options_create)           \
  X(options_set_int)          \
  X(options_set_string)       \
  X(options_destroy)          \
  X(hss_create)               \
  X(hss_create_tridiagonal)   \
  X(hss_create_banded)        \
  X(hss_create_pencil)        \
  X(hss_get)                  \
  X(hss_destroy)              \
  X(eig)                      \
  X(eig_range)                \
  X(eig_interval)             \
  X(eigvals_range)            \
  X(eigvals)                  \
  X(eigenvalues)              \
  X(eigenvectors)             \
  X(apply_Q)                  \
  X(eigen_get)                \
  X(eigen_destroy)            \
  X(general_create)           \
  X(general_create_banded)    \
  X(general_destroy)          \
  X(svd)                      \
  X(svdvals)                  \
  X(singular_values)          \
  X(singular_vectors)         \
  X(singular_destroy)

namespace sdc::shim {

struct Core {
#define SDC_DECLARE(name) decltype(&sdc_##name) name = nullptr;  // NOLINT(bugprone-macro-parentheses)
  SDC_CORE_FUNCTIONS(SDC_DECLARE)
#undef SDC_DECLARE
  void* library = nullptr;
  // Null, or why the functions cannot be called.
  const char* failure = nullptr;
};

const Core& core();

}  // namespace sdc::shim
