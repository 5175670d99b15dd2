// C x and C^T x of cauchy_product.h by one FMM pass. For C x the roots are the sources and the poles the targets; for
// C^T x it is the reverse.
#include "fmm/cauchy_product.h"

#include "fmm/sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fmm/cauchy_product.cc"
#include <hwy/foreach_target.h>

#include "fmm/operators-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sdc::fmm::HWY_NAMESPACE {
namespace {

// The poles or the roots. Those from index `boxed` on are outliers: the outer roots and an arrowhead's last pole. They
// lie outside the tree, and their terms are summed directly.
struct Side {
  Side(const CauchyMatrix& c, bool of_roots)
      : roots(of_roots),
        boxed(roots ? c.points.count - 1 : c.points.count),
        scales(roots ? c.root_scales : c.pole_scales),
        rows(roots ? c.root_rows : c.pole_rows) {}

  bool roots;
  Index boxed;
  const double* scales;
  const Slot* rows;
};

// Squared sums have one column more than x. It gives the root scales, which are written to `new_scales` and then used.
template <class Sums>
class Product {
 public:
  Product(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, Scratch::Frame& frame,
          int threads, double* new_scales = nullptr)
      : c_(c),
        new_scales_(new_scales),
        tree_(tree),
        set_(tree.nodes()),
        x_(x),
        from_(c, !transposed),
        to_(c, transposed),
        stride_(Sums(x.width).stride()),
        threads_(std::ssize(tree.tasks()) > 1 ? threads : 1),
        outliers_(c.points, to_.roots, to_.boxed, c.order),
        anchors_(frame.take<double>(c.order + kMaxLanes)),
        offsets_(frame.take<double>(c.order + kMaxLanes)),
        weights_(frame.take<double>(c.order * stride_)),
        sources_in_(frame.take<Slot>(tree.size())),
        multipoles_{frame.take<double>(tree.has_expansions() ? tree.size() * kMaxNodes * stride_ : 0), stride_},
        outlier_sums_(frame.take<double>(std::ssize(tree.tasks()) * kMaxOutliers * stride_)),
        per_worker_((tree.depth() * kMaxNodes + kMaxLeaf) * stride_),
        workers_(frame.take<double>(threads_ * per_worker_)) {}

  // All of x is read on the way up, before any of it is written on the way down.
  void run() {
    std::fill_n(outlier_sums_, std::ssize(tree_.tasks()) * kMaxOutliers * stride_, 0.0);
    std::fill_n(anchors_ + c_.order, kMaxLanes, 0.0);
    std::fill_n(offsets_ + c_.order, kMaxLanes, 0.0);
    outlying_sources_ = gather(from_.boxed, c_.order);
    sweep_up(tree_, threads_, [this](Index b, Index task, int worker) { up(b, task, worker); });
    if (sources_in_[0] + outlying_sources_ == 0) return;
    sweep_down(tree_, threads_, [this](Index b, int worker) { down(b, worker); });
    finish_outliers();
  }

 private:
  // The two outer roots of an arrowhead.
  static constexpr Index kMaxOutliers = 2;

  double* results(int worker) const { return workers_ + worker * per_worker_; }
  Expansions locals(int worker) const { return {results(worker) + kMaxLeaf * stride_, stride_}; }
  Anchored sources(Index begin, Index count) const { return {anchors_ + begin, offsets_ + begin, count}; }
  Anchored sources(Index leaf) const { return sources(tree_[leaf].begin, sources_in_[leaf]); }
  const double* weights(Index leaf) const { return weights_ + tree_[leaf].begin * stride_; }
  Index width() const { return Sums::kIsNarrow ? Sums(x_.width).stride() - (Sums::kIsSquared ? 1 : 0) : x_.width; }

  HWY_INLINE void scale_row(const double* from, double scale, double* to) const {
    Index c = 0;
    for (; !Sums::kIsNarrow && c + kLanes <= width(); c += kLanes) store(load(from + c) * all(scale), to + c);
    for (; c < width(); ++c) to[c] = from[c] * scale;
  }

  // A row of x, scaled, as a row of weights.
  HWY_INLINE void pack_row(const double* from, double scale, double* row) const {
    if constexpr (!Sums::kIsNarrow) store(zero(), row + stride_ - kLanes);
    if constexpr (Sums::kIsSingle) {
      // Far smaller entries would become subnormal floats, which are slow.
      constexpr double kNegligible = 1e-22;
      auto* floats = reinterpret_cast<float*>(row);
      for (Index next = 0; next < width(); next += kLanes) {
        const Index c = std::min(next, width() - kLanes);
        const Vec scaled = load(from + c) * all(scale);
        store_as_floats(hn::IfThenElseZero(hn::Abs(scaled) > all(kNegligible), scaled), floats + c);
      }
    } else {
      scale_row(from, scale, row);
    }
  }

  // A row of sums, scaled, as a row of x.
  HWY_INLINE void unpack_row(const double* row, double scale, double* to) const {
    if constexpr (Sums::kIsSingle) {
      for (Index next = 0; next < width(); next += kLanes) {
        const Index c = std::min(next, width() - kLanes);
        store(load_floats(reinterpret_cast<const float*>(row) + c) * all(scale), to + c);
      }
    } else {
      scale_row(row, scale, to);
    }
  }

  static void add_rows(const double* from, Index doubles, double* to) {
    if constexpr (Sums::kIsSingle) {
      const typename Sums::RealTag floats;
      for (Index i = 0; i < doubles; i += kLanes) {
        store(hn::BitCast(Tag(), hn::BitCast(floats, load(to + i)) + hn::BitCast(floats, load(from + i))), to + i);
      }
    } else {
      for (Index i = 0; i < doubles; ++i) to[i] += from[i];
    }
  }

  // Packs the live sources of a range at its start, and returns their number.
  Index gather(Index begin, Index end) {
    const LeafPoints leaf(c_.points, from_.roots, begin, end);
    Index packed = begin;
    for (Index i = begin; i < end; ++i) {
      // The padding that follows the live sources is read, though not used.
      anchors_[i] = offsets_[i] = 0;
      if (x_.live != nullptr && x_.live[from_.rows[i]] == 0) continue;
      anchors_[packed] = leaf.points().anchor[i - begin];
      offsets_[packed] = leaf.points().offset[i - begin];
      double* row = weights_ + packed++ * stride_;
      if (width() > 0) pack_row(x_.data + from_.rows[i] * x_.stride, from_.scales[i], row);
      if constexpr (Sums::kIsSquared) row[width()] = from_.scales[i] * from_.scales[i];
    }
    return packed - begin;
  }

  // Scales the sums and writes them to x. They divide by source - target and C by pole - root, hence the sign.
  void scatter(Index begin, Index count, const double* sums) const {
    if constexpr (Sums::kIsSquared) {
      double* scales = new_scales_ + begin;
      for (Index i = 0; i < count; ++i) scales[i] = sums[i * stride_ + width()];
      Index i = 0;
      for (; i + kLanes <= count; i += kLanes) store(all(1) / hn::Sqrt(load(scales + i)), scales + i);
      for (; i < count; ++i) scales[i] = 1 / std::sqrt(scales[i]);
      if (width() == 0) return;
    }
    const double sign = to_.roots ? 1 : -1;
    const double* scales = Sums::kIsSquared ? new_scales_ : to_.scales;
    for (Index i = begin; i < begin + count; ++i) {
      unpack_row(sums + (i - begin) * stride_, sign * scales[i], x_.data + to_.rows[i] * x_.stride);
      if (x_.live != nullptr) x_.live[to_.rows[i]] = 1;
    }
  }

  // Upward pass: reads the rows of a leaf, and forms the multipole expansion of box b.
  void up(Index b, Index task, int worker) {
    const Box& box = tree_[b];
    Sums sums(x_.width);
    if (!box.is_leaf()) {
      sources_in_[b] = sources_in_[b + 1] + sources_in_[box.right];
      if (box.sends && sources_in_[b] > 0) merge_multipoles(sums, tree_, b, multipoles_);
    } else {
      sources_in_[b] = static_cast<Slot>(gather(box.begin, std::min<Index>(box.end, from_.boxed)));
      add_to_outliers(sums, sources(b), weights(b), task, worker);
      if (box.sends && sources_in_[b] > 0) {
        sums.begin(set_.count, multipoles_[b]);
        add_anterpolated(sums, set_, Relative(sources(b), box), box, weights(b));
        sums.finish();
      }
    }
    if (box.sends && sources_in_[b] == 0) std::fill_n(multipoles_[b], set_.count * stride_, 0.0);
  }

  void add_to_outliers(Sums& sums, const Anchored& from, const double* weights, Index task, int worker) const {
    const Anchored targets = outliers_.points();
    if (targets.count == 0 || from.count == 0) return;
    sums.begin(targets.count, results(worker));
    sums.add(targets, from, weights);
    sums.finish();
    add_rows(results(worker), targets.count * stride_, outlier_sums_ + task * kMaxOutliers * stride_);
  }

  void finish_outliers() const {
    Sums sums(x_.width);
    add_to_outliers(sums, sources(from_.boxed, outlying_sources_), weights_ + from_.boxed * stride_, 0, 0);
    const Index size = kMaxOutliers * stride_;
    for (Index task = 1; task < std::ssize(tree_.tasks()); ++task) {
      add_rows(outlier_sums_ + task * size, size, outlier_sums_);
    }
    scatter(to_.boxed, outliers_.points().count, outlier_sums_);
  }

  // Downward pass: forms the local expansion of box b, and at a leaf adds the near field and writes the rows.
  void down(Index b, int worker) const {
    const Box& box = tree_[b];
    Sums sums(x_.width);
    if (box.receives) {
      sums.begin(set_.count, locals(worker)[box.depth]);
      add_parent_local(sums, tree_, box, locals(worker));
      for (const auto [source, route] : tree_.links(box)) {
        if (sources_in_[source] == 0) continue;
        if (route == Route::kNodesToNodes) add_nodes_to_nodes(sums, set_, tree_[source], box, multipoles_[source]);
        if (route == Route::kPointsToNodes) add_points_to_nodes(sums, set_, sources(source), box, weights(source));
      }
      sums.finish();
    }
    if (!box.is_leaf()) return;
    const LeafPoints leaf(c_.points, to_.roots, box);
    const Anchored targets = leaf.points();
    sums.begin(targets.count, results(worker));
    if (box.receives) add_interpolated(sums, set_, Relative(targets, box), box, locals(worker)[box.depth]);
    if (outlying_sources_ > 0) {
      sums.add(targets, sources(from_.boxed, outlying_sources_), weights_ + from_.boxed * stride_);
    }
    for (const auto [source, route] : tree_.links(box)) {
      if (sources_in_[source] == 0) continue;
      if (route == Route::kNodesToPoints) add_nodes_to_points(sums, set_, tree_[source], targets, multipoles_[source]);
      if (route == Route::kPointsToPoints) sums.add(targets, sources(source), weights(source));
    }
    sums.finish();
    scatter(box.begin, targets.count, results(worker));
  }

  const CauchyMatrix& c_;
  double* const new_scales_;
  const BoxTree& tree_;
  const NodeSet& set_;
  const Rows x_;
  const Side from_, to_;
  const Index stride_;
  const int threads_;
  const LeafPoints outliers_;
  double* const anchors_;
  double* const offsets_;
  double* const weights_;
  Slot* const sources_in_;  // the number of live sources in each box
  const Expansions multipoles_;
  double* const outlier_sums_;
  const Index per_worker_;
  double* const workers_;
  Index outlying_sources_ = 0;
};

}  // namespace

void normalise(const CauchyMatrix& c, const BoxTree& tree, double* root_scales, const Rows& x, Scratch& scratch,
               int threads) {
  Scratch::Frame frame(scratch);
  switch (x.width) {
    case 0:
      return Product<NarrowSums<1, true>>(c, tree, true, x, frame, threads, root_scales).run();
    case 1:
      return Product<NarrowSums<2, true>>(c, tree, true, x, frame, threads, root_scales).run();
    case 2:
      return Product<NarrowSums<3, true>>(c, tree, true, x, frame, threads, root_scales).run();
    default:
      return Product<NarrowSums<4, true>>(c, tree, true, x, frame, threads, root_scales).run();
  }
}

void multiply(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, Scratch& scratch,
              int threads) {
  Scratch::Frame frame(scratch);
  switch (x.width) {
    case 1:
      return Product<NarrowSums<1>>(c, tree, transposed, x, frame, threads).run();
    case 2:
      return Product<NarrowSums<2>>(c, tree, transposed, x, frame, threads).run();
    case 3:
      return Product<NarrowSums<3>>(c, tree, transposed, x, frame, threads).run();
    case 4:
      return Product<NarrowSums<4>>(c, tree, transposed, x, frame, threads).run();
    default:
#if HWY_TARGET != HWY_SCALAR
      if (x.in_single_precision && x.width >= kMaxLanes)
        return Product<WideSums<float>>(c, tree, transposed, x, frame, threads).run();
#endif
      return Product<WideSums<>>(c, tree, transposed, x, frame, threads).run();
  }
}

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc::fmm {

HWY_EXPORT(normalise);
HWY_EXPORT(multiply);

void normalise_columns(const CauchyMatrix& c, const BoxTree& tree, double* root_scales, const Rows& x, Scratch& scratch,
                       int threads) {
  HWY_DYNAMIC_DISPATCH(normalise)(c, tree, root_scales, x, scratch, threads);
}

void cauchy_product(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, Scratch& scratch,
                    int threads) {
  if (x.width > 0) HWY_DYNAMIC_DISPATCH(multiply)(c, tree, transposed, x, scratch, threads);
}

}  // namespace sdc::fmm
#endif
