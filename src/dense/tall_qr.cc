#include "dense/tall_qr.h"

#include "dense/blas.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

constexpr Index kEntriesPerPiece = Index{1} << 15;

}  // namespace

template <class T>
Qr<T> tall_qr(Matrix<T> a, Context& context) {
  const Index k = a.cols();
  const Index pieces = k == 0 ? 0 : a.rows() / std::max(8 * k, kEntriesPerPiece / k);
  if (pieces < 2) return qr(std::move(a));
  const auto piece = [&](Index p) {
    const Index first = p * a.rows() / pieces;
    return a.view().row_range(first, (p + 1) * a.rows() / pieces - first);
  };
  auto triangles = Matrix<T>::uninitialized(pieces * k, k);
  parallel_for(context.threads(), pieces, [&](Index p, int) {
    const Qr<T> own = qr(Matrix<T>(piece(p)));
    copy(own.q.view(), piece(p));
    copy(own.r.view(), triangles.view().row_range(p * k, k));
    context.advance();
  });
  Qr<T> joined = tall_qr(std::move(triangles), context);
  parallel_for(context.threads(), pieces, [&](Index p, int) {
    gemm<T>(1, Matrix<T>(piece(p)), Op::kNone, joined.q.view().row_range(p * k, k), Op::kNone, 0, piece(p));
    context.advance();
  });
  return {std::move(a), std::move(joined.r)};
}

template Qr<double> tall_qr(Matrix<double>, Context&);
template Qr<Complex> tall_qr(Matrix<Complex>, Context&);

}  // namespace sdc
