#include "cholesky.h"

namespace sdc::shim {
namespace {

void copy_triangle(const Matrix& from, const Matrix& to) {
  const bool is_upper = from.uplo == 'U';
  for (int64_t j = 0; j < from.n; ++j) {
    const int64_t top = is_upper ? 0 : j;
    std::copy_n(from.stored(j, top), from.parts() * (is_upper ? j + 1 : from.n - j), to.stored(j, top));
  }
}

template <class Int>
bool factor_in_place(void* potrf, const Matrix& b) {
  using Potrf = void (*)(const char*, const Int*, double*, const Int*, Int*, std::size_t);
  const auto n = static_cast<Int>(b.n);
  Int info = 0;
  reinterpret_cast<Potrf>(potrf)(&b.uplo, &n, b.entries, &n, &info, 1);
  return info == 0;
}

}  // namespace

const char* CholeskyFactor::compute(const Matrix& b, const ProgramRoutine& routine) {
  void* potrf = find_next_routine(routine.symbol, routine.caller);
  if (potrf == nullptr) return "there is no LAPACK to factor B";
  entries_ = zeros<double>(b.n * b.n * b.parts());
  if (!entries_) return kOutOfMemory;
  triangle_ = b;
  triangle_.entries = entries_.get();
  triangle_.ld = b.n;
  copy_triangle(b, triangle_);
  const auto factor = routine.has_wide_integers ? factor_in_place<int64_t> : factor_in_place<int>;
  return factor(potrf, triangle_) ? nullptr : "B is not positive definite";
}

void CholeskyFactor::overwrite(const Matrix& b) const { copy_triangle(triangle_, b); }

}  // namespace sdc::shim
