#include "result_source.h"

#include <algorithm>

namespace sdc::cli {
namespace {

VectorSource side_of(const sdc_singular* svd, char side) {
  const Index height = side == 'U' ? row_count(svd) : order(svd);
  const auto form = [=](Range rows, Range columns, double* piece) {
    const sdc_scalar type = scalar(is_complex(svd));
    if (rows.count == height)
      return require(sdc_singular_vectors(svd, side, columns.first, columns.count, type, piece, height));
    // Only whole columns can be asked for. A batch of them is no larger than the piece.
    const Index width = is_complex(svd) ? 2 : 1;
    const Index batch = std::max<Index>(rows.count * columns.count / height, 1);
    std::vector<double> whole(batch * height * width);
    for (Index done = 0; done < columns.count; done += batch) {
      const Index count = std::min(batch, columns.count - done);
      require(sdc_singular_vectors(svd, side, columns.first + done, count, type, whole.data(), height));
      for (Index j = 0; j < count; ++j)
        std::copy_n(&whole[(rows.first + j * height) * width], rows.count * width,
                    piece + (done + j) * rows.count * width);
    }
  };
  return {height, is_complex(svd), form};
}

}  // namespace

ResultSource source_of(const sdc_eigen* eigen, const sdc_eigen* saved) {
  if (eigen == nullptr) return {};
  const auto form = [eigen](Range rows, Range columns, double* piece) {
    const sdc_scalar type = scalar(is_complex(eigen));
    require(rows.count == order(eigen) ? sdc_eigenvectors(eigen, columns.first, columns.count, type, piece, rows.count)
                                       : sdc_eigenvector_block(eigen, rows.first, rows.count, columns.first,
                                                               columns.count, type, piece, rows.count));
  };
  return {{order(eigen), is_complex(eigen), form}, {}, std::bind_front(sdc_eigen_serialize, saved)};
}

ResultSource source_of(const sdc_singular* svd) {
  if (svd == nullptr) return {};
  return {side_of(svd, 'U'), side_of(svd, 'V'), std::bind_front(sdc_singular_serialize, svd)};
}

}  // namespace sdc::cli
