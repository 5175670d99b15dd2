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

// Takes the sources of a product out of x, as weights, and puts its sums back.
// Squared sums have one column more than x. It gives the root scales, which are written to `new_scales` and then used.
template <class Sums>
class Operands {
 public:
  // With `packs_points` the sources' positions are copied too. Otherwise all rows must be live.
  Operands(const CauchyMatrix& c, bool transposed, const Rows& x, double* new_scales, bool packs_points,
           Scratch::Frame& frame)
      : c_(c),
        new_scales_(new_scales),
        x_(x),
        from_(c, !transposed),
        to_(c, transposed),
        stride_(Sums(x.width).stride()) {
    // The outlying sources may start a vector of their own.
    const Index room = round_up(c.order, kMaxLanes) + kMaxLanes;
    weights_ = frame.take<double>(room * (stride_ + (packs_points ? 2 : 0)));
    anchors_ = packs_points ? weights_ + room * stride_ : nullptr;
    offsets_ = packs_points && from_.roots ? anchors_ + room : nullptr;
  }

  // The `count` sources that gather() has taken from `begin` on, and packed at `at`.
  HWY_INLINE LeafPoints sources(Index begin, Index at, Index count) const {
    if (anchors_ == nullptr) return {c_.points, from_.roots, begin, begin + count};
    return LeafPoints({anchors_ + at, from_.roots ? offsets_ + at : nullptr, count});
  }
  const double* weights(Index at) const { return weights_ + at * stride_; }

  // Packs the live sources of a range from place `at` on, and returns their number.
  Index gather(Index begin, Index end, Index at) const {
    if (x_.live == nullptr) pack(end - begin, from_.rows + begin, from_.scales + begin, weights_ + at * stride_);
    if (anchors_ == nullptr) return end - begin;
    const LeafPoints leaf(c_.points, from_.roots, begin, end);
    const Anchored points = leaf.points();
    double* const anchors = anchors_ + at;
    double* const offsets = from_.roots ? offsets_ + at : nullptr;
    // This also sets the padding that follows the live sources, which is read, though not used.
    for (Index i = 0; i < points.count; i += kLanes) {
      store(load(points.anchor + i), anchors + i);
      if (offsets != nullptr) store(load(points.offset + i), offsets + i);
    }
    if (x_.live == nullptr) return points.count;
    Slot rows[kMaxLeaf];
    double scales[kMaxLeaf];
    Index count = 0;
    for (Index i = 0; i < points.count; ++i) {
      rows[count] = from_.rows[begin + i];
      scales[count] = from_.scales[begin + i];
      anchors[count] = points.anchor[i];
      if (offsets != nullptr) offsets[count] = points.offset[i];
      count += x_.live[rows[count]] != 0 ? 1 : 0;
    }
    pack(count, rows, scales, weights_ + at * stride_);
    return count;
  }

  // Scales the sums and writes them to x. They divide by source - target and C by pole - root, hence the sign.
  void scatter(Index begin, Index count, const double* sums) const {
    if constexpr (Sums::kIsSquared) {
      const double* squares = sums + Sums::kVectors * Sums::pitch(count);
      Index i = 0;
      for (; i + kLanes <= count; i += kLanes) store(all(1) / hn::Sqrt(load(squares + i)), new_scales_ + begin + i);
      for (; i < count; ++i) new_scales_[begin + i] = 1 / std::sqrt(squares[i]);
      if (Sums::kVectors == 0) return;
    }
    const double sign = to_.roots ? 1 : -1;
    const double* scales = (Sums::kIsSquared ? new_scales_ : to_.scales) + begin;
    const Slot* rows = to_.rows + begin;
    const Rows x = x_;
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) {
      double* row = x.data + rows[i] * x.stride;
      const double scale = sign * scales[i];
      if constexpr (Sums::kIsNarrow) {
#pragma GCC unroll 4
        for (Index c = 0; c < Sums::kVectors; ++c) row[c] = sums[c * Sums::pitch(count) + i] * scale;
      } else {
        unpack_row(sums + i * stride_, scale, row);
      }
    }
    for (Index i = 0; x.live != nullptr && i < count; ++i) x.live[rows[i]] = 1;
  }

 protected:
  const CauchyMatrix& c_;
  double* const new_scales_;
  const Rows x_;
  const Side from_, to_;
  const Index stride_;

 private:
  Index width() const { return x_.width; }

  HWY_INLINE void scale_row(const double* from, double scale, double* to) const {
    Index c = 0;
    for (; c + kLanes <= width(); c += kLanes) store(load(from + c) * all(scale), to + c);
    for (; c < width(); ++c) to[c] = from[c] * scale;
  }

  // A row of x, scaled, as a row of weights.
  HWY_INLINE void pack_row(const double* from, double scale, double* row) const {
    store(zero(), row + stride_ - kLanes);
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

  HWY_INLINE void pack(Index count, const Slot* rows, const double* scales, double* weights) const {
    const Rows x = x_;
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) {
      const double scale = scales[i];
      if constexpr (Sums::kIsNarrow) {
#pragma GCC unroll 4
        for (Index c = 0; c < Sums::kVectors; ++c)
          weights[c * Sums::pitch(count) + i] = x.data[rows[i] * x.stride + c] * scale;
        if constexpr (Sums::kIsSquared) weights[Sums::kVectors * Sums::pitch(count) + i] = scale * scale;
      } else {
        pack_row(x.data + rows[i] * x.stride, scale, weights + i * stride_);
      }
    }
  }

  double* anchors_;
  double* offsets_;
  double* weights_;
};

// The product of a small matrix, with all terms summed directly. It needs no tree, and outliers are points like others.
template <class Sums>
class DirectProduct : Operands<Sums> {
 public:
  DirectProduct(const CauchyMatrix& c, bool transposed, const Rows& x, double* new_scales, Scratch::Frame& frame)
      : Operands<Sums>(c, transposed, x, new_scales, true, frame), results_(frame.take<double>(kMaxLeaf * stride_)) {}

  void run() const {
    const Index pieces = ceil_div(c_.order, kPiece);
    const auto end_of = [&](Index piece) { return std::min(c_.order, (piece + 1) * kPiece); };
    std::array<Index, ceil_div(kMostDirectPoles + 1, kPiece)> live;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    Index all_live = 0;
    for (Index s = 0; s < pieces; ++s) all_live += live[s] = this->gather(s * kPiece, end_of(s), s * kPiece);
    Sums sums(x_.width);
    for (Index t = 0; t < pieces && all_live > 0; ++t) {
      const LeafPoints targets(c_.points, to_.roots, t * kPiece, end_of(t));
      sums.begin(targets.points().count, results_);
      for (Index s = 0; s < pieces; ++s) {
        if (live[s] == 0) continue;
        const LeafPoints packed = this->sources(s * kPiece, s * kPiece, live[s]);
        const Anchored& sources = packed.points();
        // Outliers lie on either side.
        if (s == t || end_of(std::max(s, t)) >= c_.points.count) {
          sums.add(targets.points(), sources, this->weights(s * kPiece));
        } else {
          const double border = c_.points.poles[s < t ? t * kPiece : end_of(t)];
          sums.add_beyond(border, targets.points(), sources, this->weights(s * kPiece));
        }
      }
      sums.finish();
      this->scatter(t * kPiece, targets.points().count, results_);
    }
  }

 private:
  using Operands<Sums>::c_, Operands<Sums>::x_, Operands<Sums>::to_, Operands<Sums>::stride_;
  static constexpr Index kPiece = 32;

  double* const results_;
};

template <class Sums>
class Product : Operands<Sums> {
 public:
  Product(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, double* new_scales,
          Scratch::Frame& frame, int threads)
      : Operands<Sums>(c, transposed, x, new_scales, x.live != nullptr, frame),
        tree_(tree),
        set_(tree.nodes()),
        threads_(std::ssize(tree.tasks()) > 1 ? threads : 1),
        outliers_(c.points, to_.roots, to_.boxed, c.order),
        outlying_at_(round_up(from_.boxed, kMaxLanes)),
        sources_in_(frame.take<Slot>(tree.size())),
        multipoles_{frame.take<double>(tree.size() * kMaxNodes * stride_), stride_},
        per_task_(Sums(x.width).size(outliers_.points().count)),
        outlier_sums_(frame.take<double>(std::ssize(tree.tasks()) * per_task_)),
        per_worker_((tree.depth() * kMaxNodes + kMaxLeaf) * stride_),
        workers_(frame.take<double>(threads_ * per_worker_)) {}

  // All of x is read on the way up, before any of it is written on the way down.
  void run() {
    std::fill_n(outlier_sums_, std::ssize(tree_.tasks()) * per_task_, 0.0);
    const LeafPoints outlying = Base::sources(from_.boxed, outlying_at_, gather(from_.boxed, c_.order, outlying_at_));
    outlying_ = outlying.points();
    sweep_up(tree_, threads_, [this](Index b, Index task, int worker) { up(b, task, worker); });
    if (sources_in_[0] + outlying_.count == 0) return;
    sweep_down(tree_, threads_, [this](Index b, int worker) { down(b, worker); });
    finish_outliers();
  }

 private:
  using Base = Operands<Sums>;
  using Base::c_, Base::x_, Base::from_, Base::to_, Base::stride_, Base::gather, Base::scatter;
  // How many points ahead a pass asks for the factor's arrays. It reads them in pieces, between long sums, and the
  // processor does not see a stream in that.
  static constexpr Index kFetchAhead = 128;

  double* results(int worker) const { return workers_ + worker * per_worker_; }
  Expansions locals(int worker) const { return {results(worker) + kMaxLeaf * stride_, stride_}; }
  HWY_INLINE LeafPoints sources(Index leaf) const {
    return Base::sources(tree_[leaf].begin, tree_[leaf].begin, sources_in_[leaf]);
  }
  const double* weights(Index leaf) const { return Base::weights(tree_[leaf].begin); }

  HWY_INLINE void fetch_ahead(const Side& side, Index begin) const {
    if (begin < 0 || begin + kMaxLeaf > c_.order) return;
    for (Index i = begin; i < begin + set_.leaf_poles; i += kMaxLanes) {
      __builtin_prefetch(c_.points.poles + i);
      __builtin_prefetch(side.scales + i);
      __builtin_prefetch(side.rows + i);
      if (side.roots) __builtin_prefetch(c_.points.offsets + i);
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

  // Upward pass: reads the rows of a leaf, and forms the multipole expansion of box b.
  void up(Index b, Index task, int worker) {
    const Box& box = tree_[b];
    Sums sums(x_.width);
    if (!box.is_leaf()) {
      sources_in_[b] = sources_in_[b + 1] + sources_in_[box.right];
      if (box.sends && sources_in_[b] > 0) merge_multipoles(sums, tree_, b, multipoles_, sources_in_);
    } else {
      fetch_ahead(from_, box.begin - kFetchAhead);
      sources_in_[b] = static_cast<Slot>(gather(box.begin, std::min<Index>(box.end, from_.boxed), box.begin));
      const LeafPoints leaf = sources(b);
      add_to_outliers(sums, leaf.points(), weights(b), task, worker);
      if (box.sends && sources_in_[b] > 0) {
        sums.begin(set_.count, multipoles_[b]);
        add_anterpolated(sums, set_, Relative(leaf.points(), box), box, weights(b));
        sums.finish();
      }
    }
  }

  void add_to_outliers(Sums& sums, const Anchored& from, const double* weights, Index task, int worker) const {
    const Anchored targets = outliers_.points();
    if (targets.count == 0 || from.count == 0) return;
    sums.begin(targets.count, results(worker));
    sums.add(targets, from, weights);
    sums.finish();
    add_rows(results(worker), per_task_, outlier_sums_ + task * per_task_);
  }

  void finish_outliers() const {
    Sums sums(x_.width);
    add_to_outliers(sums, outlying_, Base::weights(outlying_at_), 0, 0);
    for (Index task = 1; task < std::ssize(tree_.tasks()); ++task) {
      add_rows(outlier_sums_ + task * per_task_, per_task_, outlier_sums_);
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
        if (route == Route::kPointsToNodes)
          add_points_to_nodes(sums, set_, sources(source).points(), box, weights(source));
      }
      sums.finish();
    }
    if (!box.is_leaf()) return;
    fetch_ahead(to_, box.begin + kFetchAhead);
    const LeafPoints leaf(c_.points, to_.roots, box);
    const Anchored targets = leaf.points();
    sums.begin(targets.count, results(worker));
    if (box.receives) add_interpolated(sums, set_, Relative(targets, box), box, locals(worker)[box.depth]);
    if (outlying_.count > 0) {
      sums.add(targets, outlying_, Base::weights(outlying_at_));
    }
    for (const auto [source, route] : tree_.links(box)) {
      if (sources_in_[source] == 0) continue;
      if (route == Route::kNodesToPoints) add_nodes_to_points(sums, set_, tree_[source], targets, multipoles_[source]);
      if (route != Route::kPointsToPoints) continue;
      if (source == b) {
        sums.add(targets, sources(source).points(), weights(source));
      } else {
        sums.add_beyond(source < b ? box.lo : box.hi, targets, sources(source).points(), weights(source));
      }
    }
    sums.finish();
    scatter(box.begin, targets.count, results(worker));
  }

  const BoxTree& tree_;
  const NodeSet& set_;
  const int threads_;
  const LeafPoints outliers_;
  const Index outlying_at_;  // where the outlying sources are packed
  Slot* const sources_in_;   // the number of live sources in each box
  const Expansions multipoles_;
  const Index per_task_;
  double* const outlier_sums_;
  const Index per_worker_;
  double* const workers_;
  Anchored outlying_{};  // the live outlying sources, during run()
};

// Without a tree the product is direct.
template <class Sums>
void take_product(const CauchyMatrix& c, const BoxTree* tree, bool transposed, const Rows& x, double* new_scales,
                  Scratch& scratch, int threads) {
  Scratch::Frame frame(scratch);
  if (tree == nullptr) return DirectProduct<Sums>(c, transposed, x, new_scales, frame).run();
  Product<Sums>(c, *tree, transposed, x, new_scales, frame, threads).run();
}

}  // namespace

void normalise(const CauchyMatrix& c, const BoxTree* tree, double* root_scales, const Rows& x, Scratch& scratch,
               int threads) {
  constexpr std::array kByWidth{take_product<NarrowSums<1, true>>, take_product<NarrowSums<2, true>>,
                                take_product<NarrowSums<3, true>>, take_product<NarrowSums<4, true>>};
  kByWidth[x.width](c, tree, true, x, root_scales, scratch, threads);
}

void multiply(const CauchyMatrix& c, const BoxTree* tree, bool transposed, const Rows& x, Scratch& scratch,
              int threads) {
  constexpr std::array kByWidth{take_product<NarrowSums<1>>, take_product<NarrowSums<2>>, take_product<NarrowSums<3>>,
                                take_product<NarrowSums<4>>};
  auto product = x.width <= std::ssize(kByWidth) ? kByWidth[x.width - 1] : take_product<WideSums<>>;
#if HWY_TARGET != HWY_SCALAR
  if (x.in_single_precision && x.width >= kMaxLanes) product = take_product<WideSums<float>>;
#endif
  product(c, tree, transposed, x, nullptr, scratch, threads);
}

}  // namespace sdc::fmm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sdc::fmm {

HWY_EXPORT(normalise);
HWY_EXPORT(multiply);

void normalise_columns(const CauchyMatrix& c, const BoxTree& tree, double* root_scales, const Rows& x, Scratch& scratch,
                       int threads) {
  HWY_DYNAMIC_DISPATCH(normalise)(c, tree.has_expansions() ? &tree : nullptr, root_scales, x, scratch, threads);
}

void cauchy_product(const CauchyMatrix& c, const BoxTree& tree, bool transposed, const Rows& x, Scratch& scratch,
                    int threads) {
  if (x.width > 0)
    HWY_DYNAMIC_DISPATCH(multiply)(c, tree.has_expansions() ? &tree : nullptr, transposed, x, scratch, threads);
}

void cauchy_product(const CauchyMatrix& c, bool transposed, const Rows& x, Scratch& scratch, int threads) {
  if (c.points.count > (x.width == 1 ? kMostDirectPoles : kDirectPolesOfPanels)) {
    cauchy_product(c, BoxTree(c.points.poles, c.points.count), transposed, x, scratch, threads);
  } else if (x.width > 0) {
    HWY_DYNAMIC_DISPATCH(multiply)(c, nullptr, transposed, x, scratch, threads);
  }
}

}  // namespace sdc::fmm
#endif
