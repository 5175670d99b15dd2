// See recovered_rows.h. Each thread works down a stripe of rows, a group of blocks at a time. One panel takes a group's
// samples through the factors, and its last separator is kept for the next group.
#include "eigmat/recovered_rows.h"

#include "dense/blas.h"
#include "dense/promise.h"
#include "dense/random.h"
#include "eigmat/row_block.h"
#include "eigmat/source_band.h"
#include "runtime/threads.h"

namespace sdc {
namespace {

// The least |lambda - theta| that is divided by, over |A|_2. Errors grow with its inverse, and the probes with it.
constexpr double kSafeGap = 0.04;
// Probes for each row at that gap: about 0.2 for a tridiagonal matrix, whose eigenvalues crowd at both ends, and
// 0.1 for wide bands.
constexpr double kProbeShare = 0.15;
// A block that needs more samples than this share of its rows is sampled whole.
constexpr double kMostSampled = 0.7;
// In multiply-adds of a matrix product: the divisions and copies for one entry, and the eigenvectors of a block over
// the cube of its order.
constexpr double kEntryOverhead = 50;
constexpr double kEigenCost = 8;
// A block's samples cost as much more than rows as this multiple of the block's share of the matrix.
constexpr double kSpreadCost = 2;
constexpr Index kLeastBlock = 32;
constexpr Index kLargestBlock = 1024;
// Keeps a tile and its workspace in the second-level cache.
constexpr Index kTileEntries = Index{1} << 14;
constexpr Index kLeastTileColumns = 128;
// Random products for the comparison, and the share of the promised error that a column may differ by.
constexpr Index kChecks = 4;
constexpr double kAllowedShare = 0.3;

// What all stripes share.
template <class S>
struct Job {
  const Decomposition& eig;
  const FactoredQ& q;
  const EntryRange& range;
  FunctionRef<Index, Index, View<const S>> visit;
  const Band<S>& a;
  double safe_gap;
  // The range's eigenvalues at the scale of `a`.
  Buffer<double> lambda;
  // kChecks-by-rows random signs.
  Matrix<S> signs;
  Index blocks;

  // Block b ends r rows before block b + 1 begins. The last separator lies past the range.
  Index block_begin(Index b) const {
    return range.row_begin + b * (range.row_end - range.row_begin + a.half_bandwidth()) / blocks;
  }
};

template <class S>
class Stripe {
 public:
  Stripe(const Job<S>& job, Scratch& scratch)
      : job_(job),
        scratch_(scratch),
        r_(job.a.half_bandwidth()),
        above_(r_, job.range.count),
        checks_(kChecks, job.range.count) {}

  // Returns the random signs times the stripe's rows.
  Matrix<S> run(Index first_block, Index end_block) && {
    const Index most_samples = panel_width(job_.eig.order, kEntriesPanelDoubles) / kParts<S>;
    std::vector<RowBlock<S>> group;
    Index samples = 0;
    for (Index b = first_block; b < end_block; ++b) {
      RowBlock<S> block(job_.a, job_.block_begin(b), job_.block_begin(b + 1) - r_, job_.safe_gap);
      const Index needed = block.probes() + r_;
      const bool is_sampled_whole = as_real(needed) > kMostSampled * as_real(block.size() + r_);
      if (is_sampled_whole || samples + needed > most_samples) {
        recover_group(group);
        group.clear();
        samples = 0;
      }
      if (is_sampled_whole) {
        const Index end = std::min(job_.block_begin(b + 1), job_.range.row_end);
        for (Index row = block.begin(); row < end; row += most_samples)
          sample_rows(row, std::min(end, row + most_samples));
        has_above_ = false;
      } else {
        group.push_back(std::move(block));
        samples += needed;
      }
    }
    recover_group(group);
    return std::move(checks_);
  }

 private:
  Panel take_panel(Scratch::Frame& frame, Index vectors) const {
    const Index n = job_.eig.order;
    const Index stride = round_up(vectors * kParts<S>, 4);
    return {frame.take<double>(n * stride), vectors * kParts<S>, stride, kIsComplex<S>, frame.take<std::uint8_t>(n)};
  }
  static View<S> take_tile(Scratch::Frame& frame, Index rows, Index cols) {
    return {frame.take<S>(rows * cols), rows, cols, rows};
  }
  static Index tile_columns(Index rows) { return std::max(kLeastTileColumns, kTileEntries / rows / 8 * 8); }

  // The panel holds Q^H y for sample vectors y. Sets out = y^H Q for those from number `from` on, and the range's
  // columns from `first` on.
  void gather(const Panel& x, Index from, Index first, View<S> out) const {
    for (Index k = 0; k < out.cols; ++k) {
      const Slot slot = job_.eig.slots[job_.range.first + first + k];
      const auto* entries = reinterpret_cast<const S*>(x.row(slot)) + from;
      S* const column = out.col(k);
      if (x.live[slot] == 0) {
        std::fill_n(column, out.rows, S{});
      } else {
        for (Index i = 0; i < out.rows; ++i) column[i] = conjugate(entries[i]);
      }
    }
  }

  void deliver(Index row, Index first, View<const S> tile) {
    gemm<S>(1, job_.signs.view().col_range(row - job_.range.row_begin, tile.rows), Op::kNone, tile, Op::kNone, 1,
            checks_.view().col_range(first, tile.cols));
    job_.visit(row, job_.range.first + first, tile);
    checkpoint(as_real(tile.rows * tile.cols) / as_real(job_.range.count));
  }

  void sample_rows(Index begin, Index end) {
    Scratch::Frame frame(scratch_);
    const Panel x = take_panel(frame, end - begin);
    job_.q.form_rows(begin, x, scratch_);
    const View<S> tile = take_tile(frame, end - begin, tile_columns(end - begin));
    for (Index first = 0; first < job_.range.count; first += tile.cols) {
      const View<S> part = tile.col_range(0, std::min(tile.cols, job_.range.count - first));
      gather(x, 0, first, part);
      deliver(begin, first, part);
    }
  }

  // The samples are the separators, from the one above the group on, and then each block's probes. The panel lacks the
  // first separator if that is known or lies above the matrix, and the last if that lies below it.
  void recover_group(const std::vector<RowBlock<S>>& group) {
    if (group.empty()) return;
    const Index begin = group.front().begin();
    const Index end = group.back().begin() + group.back().size() + r_;
    const Index separated = (std::ssize(group) + 1) * r_;
    Index samples = separated;
    for (const RowBlock<S>& block : group) samples += block.probes();
    const Index known = has_above_ || begin == 0 ? r_ : 0;
    const Index absent = end - r_ == job_.eig.order ? r_ : 0;
    const Index taken = separated - known - absent;
    Scratch::Frame frame(scratch_);
    const Panel x = take_panel(frame, samples - known - absent);
    sample(group, known == 0, x);

    const Index columns = tile_columns(end - begin);
    const View<S> all_sampled = take_tile(frame, samples, columns);
    const View<S> all_rows = take_tile(frame, end - begin, columns);
    S* const work = frame.take<S>((end - begin) * columns);
    for (Index first = 0; first < job_.range.count; first += columns) {
      const Index count = std::min(columns, job_.range.count - first);
      const View<S> sampled = all_sampled.col_range(0, count);
      const View<S> rows = all_rows.col_range(0, count);
      const View<S> above = above_.view().col_range(first, count);
      copy(above.row_range(0, known), sampled.row_range(0, known));
      gather(x, 0, first, sampled.row_range(known, taken));
      fill(sampled.row_range(known + taken, absent), 0);
      gather(x, taken, first, sampled.row_range(separated, samples - separated));
      copy(sampled.row_range(separated - r_, r_), above);
      Index separator = 0;
      Index probe = separated;
      for (const RowBlock<S>& block : group) {
        const Index m = block.size();
        block.recover(&job_.lambda[first], sampled.row_range(separator, 2 * r_),
                      sampled.row_range(probe, block.probes()), {work, m, count, m},
                      rows.row_range(block.begin() - begin, m));
        separator += r_;
        probe += block.probes();
        copy(sampled.row_range(separator, r_), rows.row_range(block.begin() - begin + m, r_));
      }
      deliver(begin, first, rows.row_range(0, std::min(end, job_.range.row_end) - begin));
    }
    has_above_ = true;
  }

  // x = Q^H times the group's sample vectors. A separator's rows outside the matrix give zero vectors.
  void sample(const std::vector<RowBlock<S>>& group, bool with_above, const Panel& x) const {
    const Index n = job_.eig.order;
    const Index begin = std::max<Index>(0, group.front().begin() - (with_above ? r_ : 0));
    const Index end = std::min(n, group.back().begin() + group.back().size() + r_);
    const View<S> vectors = x.transposed<S>(n);
    fill(vectors.col_range(begin, end - begin), 0);
    Index next = 0;
    const auto add_separator = [&](Index first) {
      for (Index row = first; row < first + r_ && first < n; ++row, ++next) {
        if (row >= 0 && row < n) vectors(next, row) = 1;
      }
    };
    if (with_above) add_separator(group.front().begin() - r_);
    for (const RowBlock<S>& block : group) add_separator(block.begin() + block.size());
    for (const RowBlock<S>& block : group) {
      block.add_probes(vectors.block(next, block.begin(), block.probes(), block.size()));
      next += block.probes();
    }
    job_.q.analyse_local(begin, end, x, scratch_);
  }

  const Job<S>& job_;
  Scratch& scratch_;
  const Index r_;
  // Q on the separator above the next group, if has_above_.
  Matrix<S> above_;
  bool has_above_ = false;
  Matrix<S> checks_;
};

// Whether the stripes' products with the random signs add up to those through the factors.
template <class S>
bool agrees_with_factors(const Job<S>& job, const std::vector<Matrix<S>>& stripes, std::span<Scratch> scratch) {
  const EntryRange& range = job.range;
  Matrix<S> expected(kChecks, job.eig.order);
  copy(job.signs.view(), expected.view().col_range(range.row_begin, job.signs.cols()));
  job.q.apply(Direction::kAdjoint,
              {reinterpret_cast<double*>(expected.data()), kChecks * kParts<S>, kChecks * kParts<S>, kIsComplex<S>},
              scratch);
  for (Index k = 0; k < range.count; ++k) {
    double squares = 0;
    for (Index j = 0; j < kChecks; ++j) {
      S difference = conjugate(expected(j, job.eig.slots[range.first + k]));
      for (const Matrix<S>& stripe : stripes) difference -= stripe(j, k);
      squares += abs2(difference);
    }
    if (!(squares <= kChecks * abs2(kAllowedShare * promised_error(job.eig.order)))) return false;
  }
  return true;
}

}  // namespace

RecoveryPlan plan_entry(Index half_bandwidth, double row_cost, Index columns, Index parts) {
  RecoveryPlan best;
  for (Index m = std::max(kLeastBlock, 2 * half_bandwidth); m <= kLargestBlock; m += m / 8) {
    const double sampled = (as_real(half_bandwidth + 1) + kProbeShare * as_real(m)) / as_real(m + half_bandwidth);
    const double dense =
        as_real(m + 2 * half_bandwidth) + kEntryOverhead + kEigenCost * as_real(m * m) / as_real(columns);
    // A sample spans its block, so it meets more of the factors than a row does.
    const double spread = 1 + kSpreadCost * as_real(m) / as_real(columns);
    if (const double cost = sampled * spread * row_cost + as_real(parts) * dense; cost < best.cost) best = {m, cost};
  }
  return best;
}

RecoveryPlan plan_recovery(const Decomposition& eig, const FactoredQ& q, const EntryRange& range, Index parts) {
  if (eig.band == nullptr || (!eig.band->is_given() && eig.count() < eig.order) || !q.can_form_rows()) return {};
  if (eig.order < kLeastRecoveredOrder || eig.statistics.half_bandwidth == 0) return {};
  const auto r = static_cast<Index>(eig.statistics.half_bandwidth);
  const Index rows = range.row_end - range.row_begin;
  const double n = as_real(eig.order);
  RecoveryPlan plan = plan_entry(r, q.cost_of_rows(kMaxPanelWidth) / (n * as_real(range.count)), range.count, parts);
  if (rows < 2 * (plan.block_rows + r)) return {};
  plan.cost = plan.cost * as_real(rows) * as_real(range.count) + kChecks * q.cost();
  // A band that is worked out once serves all of Q, however many calls ask for that. Charging each call its share also
  // keeps the bits from depending on earlier calls.
  if (!eig.band->is_given()) plan.cost += as_real(4 * r + 2) * q.cost() * as_real(rows) / n;
  return plan;
}

template <class S>
bool recover_rows(const Decomposition& eig, const FactoredQ& q, const EntryRange& range, const RecoveryPlan& plan,
                  FunctionRef<Index, Index, View<const S>> visit) {
  const StructuredMatrix& a = eig.band->matrix<S>(eig);
  const auto* band = a.band<S>();
  if (band == nullptr || !(a.norm > 0)) return false;
  const Index rows = range.row_end - range.row_begin;
  const Index wanted = std::max<Index>(1, rows / (plan.block_rows + band->half_bandwidth()));
  // Each stripe samples one separator more, so there are several for each thread only where they are long.
  const int threads = resolve_threads(eig.threads);
  const Index stripes = std::min(wanted, threads * std::clamp<Index>(wanted / (Index{16} * threads), 1, 8));
  const Index blocks = (wanted + stripes / 2) / stripes * stripes;
  const PowerOfTwo to_stored(-a.exponent);
  const double norm = std::max(a.norm, to_stored(largest_magnitude(eig.values)));
  Job<S> job{eig,   q, range, visit, *band, kSafeGap * norm, Buffer<double>(range.count), Matrix<S>(kChecks, rows),
             blocks};
  std::transform(&eig.values[range.first], &eig.values[range.first] + range.count, job.lambda.begin(), to_stored);
  Random random(1);
  std::generate_n(job.signs.data(), kChecks * rows, [&] { return random.sign(); });

  std::vector<Scratch> scratch(threads);
  std::vector<Matrix<S>> checks(stripes);
  parallel_for(threads, stripes, [&](Index s, int worker) {
    checks[s] = Stripe<S>(job, scratch[worker]).run(s * blocks / stripes, (s + 1) * blocks / stripes);
  });
  return agrees_with_factors(job, checks, scratch);
}

template bool recover_rows(const Decomposition&, const FactoredQ&, const EntryRange&, const RecoveryPlan&,
                           FunctionRef<Index, Index, View<const double>>);
template bool recover_rows(const Decomposition&, const FactoredQ&, const EntryRange&, const RecoveryPlan&,
                           FunctionRef<Index, Index, View<const Complex>>);

}  // namespace sdc
