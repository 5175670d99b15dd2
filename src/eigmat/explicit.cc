// See explicit.h. There are five ways to entries: copying them from a dense Q; FactoredQ::form_rows, which skips the
// blocks that a row does not touch; recovering most rows from a band (recovered_rows.h); skeletons of neighbouring
// columns (neighbours.h); and full products with unit vectors. Estimated costs choose among the last four. The tails of
// a tridiagonal matrix's are then restored (tails.h).
#include "eigmat/explicit.h"

#include "dense/promise.h"
#include "eigmat/apply.h"
#include "eigmat/end_row.h"
#include "eigmat/entry_passes.h"
#include "eigmat/neighbours.h"
#include "eigmat/source_band.h"
#include "runtime/context.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// A product with Q has a cost that does not depend on the number of vectors. It is counted as this many vectors more.
constexpr Index kOverheadVectors = 4;
// A thread's own panel is at least this wide. A narrower one would not spread the cost of the FMM's operators.
constexpr Index kLeastOwnWidth = 24;
constexpr Index kCacheLineBytes = 64;
// Copying fewer entries does not repay waking a thread.
constexpr Index kEntriesPerTask = Index{1} << 17;
// Tails need more of Q than a few rows. These limits, which the manual states, keep such rows cheap: the entries of
// whole columns that are formed for them, and the order up to which an end row may take as long as all of Q.
constexpr Index kMostEntriesForTails = Index{1} << 20;
constexpr Index kMostOrderForEndRow = Index{1} << 15;

// Calls visit(first, columns) on columns begin .. end-1 of Q, or of Q^T, a few at a time.
template <class T, class Visit>
void for_each_product(const Decomposition& eig, Op op, Index begin, Index end, const Visit& visit) {
  const Index step = panel_width(eig.order, kEntriesPanelDoubles) / kParts<T> * resolve_threads(eig.threads);
  begin_stage(kFormingStage, static_cast<double>((end - begin) * kParts<T>));
  for (Index first = begin; first < end; first += step) {
    Matrix<T> x(eig.order, std::min(step, end - first));
    for (Index j = 0; j < x.cols(); ++j) x(first + j, j) = 1;
    const View<T> by_eigenvalue = x.view().row_range(0, eig.count());
    apply_q<T>(eig, op, op == Op::kNone ? by_eigenvalue : x.view(), op == Op::kNone ? x.view() : by_eigenvalue);
    visit(first, View<const T>(x));
  }
}

// Each column of a few rows is a short run in a new page, which the hardware does not fetch ahead.
template <class T>
void prefetch_ahead(View<T> rows, Index column) {
  constexpr Index kAhead = 4;
  for (Index i = 0; i < rows.rows && column + kAhead < rows.cols; i += kCacheLineBytes / sizeof(T)) {
    __builtin_prefetch(&rows(i, column + kAhead), 1);
  }
}

// Threads that write rows would all fault on the same fresh pages of v at once, and each clear a page for nothing.
template <class T>
void touch_by_columns(View<T> v, int threads) {
  constexpr Index kPageBytes = 4096;
  constexpr Index kBytesPerTask = Index{1} << 24;
  const Index column_bytes = v.rows * Index{sizeof(T)};
  if (threads == 1 || column_bytes * v.cols < 2 * kBytesPerTask) return;
  parallel_ranges(threads, v.cols, ceil_div(kBytesPerTask, column_bytes), [&](Index begin, Index end, int) {
    for (Index k = begin; k < end; ++k) {
      for (Index i = 0; i < v.rows; i += kPageBytes / sizeof(T)) v(i, k) = T{};
    }
    checkpoint();
  });
}

// S is the scalar of the stored Q.
template <class S, class T>
void form_by_rows(const Decomposition& eig, const FactoredQ& q, Index first_row, Index first, View<T> v) {
  for_each_row_panel(eig, q, kIsComplex<S>, first_row, first_row + v.rows, [&](Index row, const Panel& x) {
    const Index rows = x.width / kParts<S>;
    for (Index k = 0; k < v.cols; ++k) {
      T* out = &v(row - first_row, k);
      prefetch_ahead(v.row_range(row - first_row, rows), k);
      const Slot slot = eig.slots[first + k];
      const auto* entries = reinterpret_cast<const S*>(x.row(slot));
      if (x.live[slot] == 0) {
        std::fill_n(out, rows, T{});
      } else if constexpr (kIsComplex<S>) {
        for (Index i = 0; i < rows; ++i) out[i] = std::conj(entries[i]);
      } else {
        std::copy_n(entries, rows, out);
      }
    }
  });
}

// Each thread takes whole panels if there are enough for all. Otherwise they use all threads in turn.
template <class S, class T>
void form_by_columns(const Decomposition& eig, const FactoredQ& q, Index first_row, Index first, View<T> v) {
  const int threads = resolve_threads(eig.threads);
  const Index doubles = v.cols * kParts<S>;
  const Index most = panel_width(eig.order, kEntriesPanelDoubles);
  const int side_by_side = doubles >= kLeastOwnWidth * threads ? threads : 1;
  const Index width = even_width(ceil_div(v.cols, side_by_side) * kParts<S>, most);
  std::vector<Scratch> scratch(threads);
  begin_stage(kFormingStage, as_real(doubles));
  parallel_ranges(side_by_side, v.cols, width / kParts<S>, [&](Index begin, Index end, int worker) {
    const std::span<Scratch> own = std::span(scratch).subspan(worker, threads / side_by_side);
    Scratch::Frame frame(own[0]);
    const Panel x{frame.take<double>(eig.order * width), (end - begin) * kParts<S>, width, kIsComplex<S>,
                  frame.take<std::uint8_t>(eig.order)};
    q.form_columns(&eig.slots[first + begin], 0, x, own);
    store_columns<S>(x.from_row(first_row), v.col_range(begin, end - begin), threads / side_by_side);
  });
}

// Returns false where that is dearer than `other_cost`, or not accurate enough.
template <class S, class T>
bool form_by_recovery(const Decomposition& eig, const FactoredQ& q, double other_cost, Index first_row, Index first,
                      View<T> v) {
  const auto store = [&](Index row, Index column, View<const S> tile) {
    const View<T> out = v.block(row - first_row, column - first, tile.rows, tile.cols);
    for (Index k = 0; k < tile.cols; ++k) {
      prefetch_ahead(out, k);
      std::copy_n(tile.col(k), tile.rows, out.col(k));
    }
  };
  return visit_recovered<S>(eig, q, {first_row, first_row + v.rows, first, v.cols}, other_cost, store);
}

// Copies the entries and returns true if Q is one dense factor.
template <class S, class T>
bool copy_if_dense(const Decomposition& eig, Index first_row, Index first, View<T> v) {
  const DenseFactor<S>* dense = sole_dense_factor<S>(eig);
  if (dense == nullptr) return false;
  const auto slots = std::span(eig.slots).subspan(first, v.cols);
  if (std::ranges::max(slots) >= dense->entries().cols()) return false;
  begin_stage(kFormingStage, static_cast<double>(v.cols));
  parallel_ranges(resolve_threads(eig.threads), v.cols, ceil_div(kEntriesPerTask, v.rows),
                  [&](Index begin, Index end, int) {
                    for (Index k = begin; k < end; ++k) {
                      std::copy_n(&dense->entries()(first_row, slots[k]), v.rows, v.col(k));
                    }
                    checkpoint(static_cast<double>(end - begin));
                  });
  return true;
}

// Entries of the stored Q, by the cheapest way. Returns false, with nothing formed, if that is by products with Q^T.
template <class S, class T>
bool form_from_factors(const Decomposition& eig, Index first_row, Index first, View<T> v) {
  const FactoredQ q(eig);
  touch_by_columns(v, resolve_threads(eig.threads));
  const Index together = panel_width(eig.order, kEntriesPanelDoubles) / kParts<S>;
  const double share = static_cast<double>(std::max(v.rows, together)) / static_cast<double>(eig.order);
  const double by_products = q.cost() * static_cast<double>(std::min(v.rows, v.cols) + kOverheadVectors);
  const double by_rows = q.cost_of_rows(together) * share;
  const bool may_be_thinned = !kIsComplex<T> && v.rows == eig.order;
  const double by_columns = std::min(by_products, may_be_thinned ? cost_of_neighbours(eig, q, v.cols) : by_products);
  if (form_by_recovery<S>(eig, q, std::min(by_rows, by_columns), first_row, first, v)) return true;
  if (q.can_form_rows() && by_rows <= by_columns) {
    form_by_rows<S>(eig, q, first_row, first, v);
  } else if (by_columns < by_products) {
    begin_stage(kFormingStage, as_real(v.cols));
    if constexpr (!kIsComplex<T>) form_neighbours(eig, q, first, v);
  } else if (v.cols <= v.rows) {
    form_by_columns<S>(eig, q, first_row, first, v);
  } else {
    return false;
  }
  return true;
}

template <class S, class T>
void form_block(const Decomposition& eig, Index first_row, Index first, View<T> v) {
  // The transform T acts on whole columns, so rows of the stored Q serve only if T = I or all rows are wanted.
  if (eig.transform->is_identity() || v.rows == eig.order) {
    if (copy_if_dense<S>(eig, first_row, first, v) || form_from_factors<S>(eig, first_row, first, v))
      return eig.transform->to_caller(v, resolve_threads(eig.threads));
  }
  if (v.cols <= v.rows) {
    for_each_product<T>(eig, Op::kNone, first, first + v.cols, [&](Index k, View<const T> columns) {
      copy(columns.row_range(first_row, v.rows), v.col_range(k - first, columns.cols));
    });
    return;
  }
  for_each_product<T>(eig, Op::kTranspose, first_row, first_row + v.rows, [&](Index row, View<const T> rows) {
    for (Index k = 0; k < v.cols; ++k) {
      for (Index i = 0; i < rows.cols; ++i) v(row - first_row + i, k) = rows(first + k, i);
    }
  });
}

// Eigenvectors first .. first+count-1 of a tridiagonal matrix, whose stored form is real.
class TailedColumns {
 public:
  static bool can_serve(const Decomposition& eig) {
    return eig.band != nullptr && eig.band->is_tridiagonal(eig) && eig.transform->keeps_rows() &&
           !has_complex_factor(eig);
  }

  TailedColumns(const Decomposition& eig, Index first, Index count)
      : transform_(*eig.transform), stored_(eig.in_stored_coordinates()), first_(first), lambda_(count) {
    stored_.is_complex = false;
    const StructuredMatrix& a = eig.band->matrix<double>(eig);
    band_ = a.tridiagonal()->lower;
    std::transform(&eig.values[first], &eig.values[first] + count, lambda_.begin(), PowerOfTwo(-a.exponent));
    const bool is_spectral = eig.statistics.method == Method::kSpectral;
    promise_ = is_spectral ? promised_spectral_error(eig.tol.value_or(0)) : promised_error(eig.order);
  }

  template <class T>
  void form_whole(View<T> v) const {
    const int threads = resolve_threads(stored_.threads);
    // A real column lies in the first half of a complex one.
    const View<double> real{reinterpret_cast<double*>(v.data), v.rows, v.cols, v.ld * kParts<T>};
    form_block<double>(stored_, 0, first_, real);
    restore_tails(band_, lambda_, limits(), real, threads);
    if constexpr (kIsComplex<T>) {
      parallel_ranges(threads, v.cols, ceil_div(kEntriesPerTask, v.rows), [&](Index begin, Index end, int) {
        for (Index k = begin; k < end; ++k) {
          for (Index i = v.rows - 1; i >= 0; --i) v(i, k) = real(i, k);
        }
        checkpoint();
      });
    }
    transform_.to_caller(v, threads);
  }

  // Returns false unless `row` is at an end of the stored form.
  template <class T>
  bool form_end_row(Index row, View<T> v) const {
    Matrix<T> unit(stored_.order, 1);
    unit(row, 0) = 1;
    transform_.to_stored(unit.view(), 1);
    const TailEnd end{band_, unit(0, 0) != T{}};
    const T factor = conjugate(unit(end.row(0), 0));
    if (factor == T{}) return false;
    const std::vector<double> entries = end_row_with_tails(
        end, lambda_, even_share(),
        [&](Index from, Index k, View<double> block) { form_block<double>(stored_, from, first_ + k, block); });
    for (Index k = 0; k < v.cols; ++k) v(0, k) = factor * entries[k];
    return true;
  }

 private:
  // In a cluster the changes of many columns point the same way, and add up in Q^H Q. If each of the n columns changes
  // by this much, their sum is what is promised.
  double even_share() const { return promise_ / error_growth(stored_.order); }

  // Q may be put together from any number of calls, so each has only its columns' part of the room. The two calls that
  // hold an extreme eigenvector can have more.
  TailLimits limits() const {
    const Index count = std::ssize(lambda_);
    // What one column changes by, it may lose in orthogonality. A large matrix's promise is far above its usual errors.
    const double each = std::clamp(3 * even_share(), promise_ / 18, promise_ / 4);
    const double part = promise_ / 2 * std::sqrt(static_cast<double>(count) / static_cast<double>(stored_.count()));
    return {each, std::max(part, first_ == 0 || first_ + count == stored_.count() ? each : even_share())};
  }

  const Transform& transform_;
  Decomposition stored_;
  Index first_;
  View<const double> band_;
  Buffer<double> lambda_;
  // For orthogonality, which tol does not loosen.
  double promise_ = 0;
};

// Returns false, with nothing formed, where the block cannot have its tails.
template <class T>
bool form_with_tails(const Decomposition& eig, Index first_row, Index first, View<T> v) {
  const bool takes_whole_columns = v.rows == eig.order || v.cols == 1 || eig.order * v.cols <= kMostEntriesForTails;
  const bool may_be_end_row = v.rows == 1 && eig.order <= kMostOrderForEndRow;
  if (!(takes_whole_columns || may_be_end_row) || !TailedColumns::can_serve(eig)) return false;
  const TailedColumns columns(eig, first, v.cols);
  if (!takes_whole_columns) return columns.form_end_row(first_row, v);
  if (v.rows == eig.order) {
    columns.form_whole(v);
  } else {
    auto whole = Matrix<T>::uninitialized(eig.order, v.cols);
    columns.form_whole(whole.view());
    copy(whole.view().row_range(first_row, v.rows), v);
  }
  return true;
}

}  // namespace

template <class T>
void form_eigenvectors(const Decomposition& eig, Index first_row, Index first, View<T> v, Tails tails) {
  if (v.empty() || (tails == Tails::kRestored && form_with_tails(eig, first_row, first, v))) return;
  if constexpr (kIsComplex<T>) {
    if (has_complex_factor(eig)) return form_block<Complex>(eig, first_row, first, v);
  }
  form_block<double>(eig, first_row, first, v);
}

template void form_eigenvectors(const Decomposition&, Index, Index, View<double>, Tails);
template void form_eigenvectors(const Decomposition&, Index, Index, View<Complex>, Tails);

}  // namespace sdc
