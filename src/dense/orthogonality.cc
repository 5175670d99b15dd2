#include "dense/orthogonality.h"

#include "dense/blas.h"
#include "dense/promise.h"
#include "dense/random.h"
#include "runtime/context.h"
#include "runtime/thread_role.h"

namespace sdc {
namespace {

constexpr Index kProbes = 2;
// The share of the promised error beyond which a leaf would leave too little for the merges.
constexpr double kSuspicious = 0.35;
// Each step squares the error.
constexpr int kMostSteps = 2;

// For random signs x, entry k of (Q^H Q - I) x has the size of that matrix's column k.
template <class T>
bool looks_orthogonal(View<const T> q) {
  Random random(1);
  auto x = Matrix<T>::uninitialized(q.cols, kProbes);
  std::generate_n(x.data(), q.cols * kProbes, [&] { return random.sign(); });
  gemm<T>(1, q, Op::kAdjoint, product<T>(q, x), Op::kNone, -1, x.view());
  return largest_entry<T>(x) <= kSuspicious * promised_error(q.cols);
}

}  // namespace

// Newton-Schulz: Q <- Q - Q (Q^H Q - I) / 2.
template <class T>
void restore_orthogonality(View<T> q) {
  for (int step = 0; step < kMostSteps && !looks_orthogonal<T>(q); ++step) {
    if (step == 0 && thread_role.context != nullptr) thread_role.context->count_repairs(1);
    auto excess = Matrix<T>::identity(q.cols);
    gemm<T>(1, q, Op::kAdjoint, q, Op::kNone, -1, excess.view());
    const Matrix<T> before(q);
    gemm<T>(-0.5, before, Op::kNone, excess, Op::kNone, 1, q);
  }
}

template void restore_orthogonality(View<double>);
template void restore_orthogonality(View<Complex>);

}  // namespace sdc
