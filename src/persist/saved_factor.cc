#include "persist/saved_factor.h"

#include "eigmat/column_factors.h"
#include "eigmat/hodlr_factor.h"
#include "eigmat/secular_factor.h"
#include "secular/left_basis.h"

namespace sdc {
namespace {

enum FactorKind : Index { kDense = 1, kSecular = 2, kHodlr = 3, kTurn = 4, kScale = 5, kLeftSecular = 6 };

// Dense, HODLR and turning factors begin with 1 if they are real and 2 if complex.
bool reads_real(Reader& in) { return in.integer(1, 2, "scalar type") == 1; }

template <class T>
void write_entries(const DenseFactor<T>& factor, Writer& out) {
  out.integer(kParts<T>);
  out.matrix(factor.entries());
}

template <class T>
FactorPtr read_entries(Reader& in, Index size) {
  Matrix<T> entries = in.matrix<T>("dense factor");
  Reader::expect(entries.rows() == size && entries.cols() <= size && (size == 0 || !entries.empty()),
                 "size of a dense factor");
  return std::make_shared<const DenseFactor<T>>(std::move(entries));
}

template <class T>
void write_turn(const TurnFactor<T>& factor, Writer& out) {
  out.integer(kParts<T>);
  out.array(factor.rows());
  out.matrix(factor.entries());
}

template <class T>
FactorPtr read_turn(Reader& in, Index size) {
  auto rows = in.distinct_rows<Buffer<Slot>>(size, "rows of a turning factor");
  Matrix<T> entries = in.matrix<T>("turning factor");
  Reader::expect(!rows.empty() && entries.rows() == std::ssize(rows) && entries.cols() == entries.rows(),
                 "size of a turning factor");
  return std::make_shared<const TurnFactor<T>>(std::move(rows), std::move(entries));
}

void write_scales(const ScaleFactor& factor, Writer& out) { out.array(factor.scales()); }

FactorPtr read_scales(Reader& in, Index size) {
  auto scales = in.array<Buffer<double>>("scaling factor");
  Reader::expect(std::ssize(scales) == size && size > 0 && std::ranges::min(scales) > 0, "scaling factor");
  return std::make_shared<const ScaleFactor>(std::move(scales));
}

bool are_distinct_rows(std::vector<Slot>& rows, Index size) {
  std::sort(rows.begin(), rows.end());
  return rows.front() >= 0 && rows.back() < size && std::adjacent_find(rows.begin(), rows.end()) == rows.end();
}

// What the FMM relies on to stay within its arrays, and in linear time.
void check_numbers(const Eigenbasis& basis) {
  Reader::expect(std::ssize(basis.numbers) == 4 * basis.order, "length in a secular factor");
  const fmm::Interlacing points = basis.matrix().points;
  for (Index k = 0; k + 1 < points.count; ++k) {
    const double gap = points.poles[k + 1] - points.poles[k];
    Reader::expect(gap > 0x1p-200 && points.offsets[k] != 0 && std::abs(points.offsets[k]) < gap, "interlacing");
  }
  Reader::expect(points.poles[0] > -0x1p140 && points.poles[points.count - 1] < 0x1p140, "range of poles");
  Reader::expect(points.offsets[points.count - 1] > 0, "last root");
  if (basis.order > points.count) {
    Reader::expect(points.offsets[points.count] < 0 && points.poles[points.count] == kTipPole, "arrowhead tip");
  }
}

void check_rows(const Eigenbasis& basis, const Buffer<Complex>& phases, Index size) {
  Reader::expect(
      std::ssize(basis.rows) == 2 * basis.order && (phases.empty() || std::ssize(phases) == involved_rows(basis)),
      "length in a secular factor");
  std::vector<Slot> pole_rows(basis.rows.begin(), basis.rows.begin() + basis.order);
  std::vector<Slot> root_rows(basis.rows.begin() + basis.order, basis.rows.end());
  Reader::expect(are_distinct_rows(pole_rows, size) && are_distinct_rows(root_rows, size) && pole_rows == root_rows,
                 "rows of a secular factor");
  for (const Rotation& r : basis.rotations) {
    Reader::expect(std::min(r.deflated, r.kept) >= 0 && std::max(r.deflated, r.kept) < size && r.deflated != r.kept &&
                       std::abs(r.c * r.c + r.s * r.s - 1) < 1e-8,
                   "rotation");
  }
}

void write_secular(const SecularFactor& factor, Writer& out) {
  const Eigenbasis& basis = factor.basis();
  static_assert(sizeof(Rotation) == 24, "rotations are saved as they lie in memory");
  if (factor.partner() == nullptr) {
    out.integer(basis.pole_count);
    out.integer(basis.order);
    out.array(basis.numbers);
  }
  out.array(basis.rows);
  out.array(basis.rotations);
  out.array(factor.phases());
}

// With a partner it is a left factor, whose sizes and numbers are that one's.
FactorPtr read_secular(Reader& in, Index size, std::shared_ptr<const SecularFactor> partner) {
  Eigenbasis basis;
  if (partner == nullptr) {
    basis.pole_count = in.integer(1, size, "number of poles");
    basis.order = in.integer(basis.pole_count, std::min(size, basis.pole_count + 1), "order of a secular factor");
    basis.numbers = in.array<Buffer<double>>("poles and roots");
    check_numbers(basis);
  } else {
    basis.pole_count = partner->basis().pole_count - unpaired_poles(partner->basis());
    basis.order = basis.pole_count + 1;
  }
  basis.rows = in.array<Buffer<Slot>>("rows of a secular factor");
  basis.rotations = in.array<Buffer<Rotation>>("rotations");
  auto phases = in.array<Buffer<Complex>>("phases");
  check_rows(basis, phases, size);
  return std::make_shared<const SecularFactor>(std::move(basis), std::move(phases), std::move(partner));
}

// The next secular factor, which must be that of an appended row.
std::shared_ptr<const SecularFactor> take_partner(std::span<const FactorPtr>& partners) {
  std::shared_ptr<const SecularFactor> found;
  for (; found == nullptr && !partners.empty(); partners = partners.subspan(1))
    found = std::dynamic_pointer_cast<const SecularFactor>(partners.front());
  Reader::expect(
      found != nullptr && found->basis().order == found->basis().pole_count && found->basis().numbers[0] >= 0,
      "partner of a left factor");
  const Eigenbasis& basis = found->basis();
  Reader::expect(basis.order == 1 || basis.numbers[unpaired_poles(basis)] > 0x1p-200, "least pole");
  return found;
}

using hodlr::Hodlr;
using hodlr::LowRank;

// A balanced tree on kMaxOrder rows is shallower.
constexpr int kMaxDepth = 40;

// A node is 0 and a leaf's matrix, or 1, its two children, and u and v of its upper and then its lower block.
template <class T>
void write_node(const Hodlr<T>& a, Writer& out) {
  out.integer(a.is_leaf() ? 0 : 1);
  if (a.is_leaf()) return out.matrix(a.dense);
  for (const Hodlr<T>& child : a.children) write_node(child, out);
  for (const Matrix<T>* part : {&a.upper.u, &a.upper.v, &a.lower.u, &a.lower.v}) out.matrix(*part);
}

// The block of this shape. Bounding the rank keeps an empty factor from claiming a huge one.
template <class T>
LowRank<T> read_block(Reader& in, Index rows, Index cols) {
  LowRank<T> block{in.matrix<T>("HODLR block"), in.matrix<T>("HODLR block")};
  Reader::expect(block.u.rows() == rows && block.v.rows() == cols, "size of a HODLR block");
  Reader::expect(block.v.cols() == block.rank() && block.rank() <= std::min(rows, cols), "rank of a HODLR block");
  return block;
}

template <class T>
Hodlr<T> read_node(Reader& in, int depth) {
  Reader::expect(depth <= kMaxDepth, "depth of a HODLR factor");
  if (in.integer(0, 1, "kind of a HODLR node") == 0) return Hodlr<T>::leaf(in.matrix<T>("HODLR leaf"));
  Hodlr<T> first = read_node<T>(in, depth + 1);
  Hodlr<T> a = Hodlr<T>::block_diagonal(std::move(first), read_node<T>(in, depth + 1));
  a.upper = read_block<T>(in, a.children[0].rows, a.children[1].cols);
  a.lower = read_block<T>(in, a.children[1].rows, a.children[0].cols);
  return a;
}

template <class T>
FactorPtr read_halves(Reader& in, Index size) {
  const Index below = in.integer(0, size, "split of a HODLR factor");
  typename HodlrFactor<T>::Halves halves;
  for (const int side : {0, 1}) {
    if (in.integer(0, 1, "half of a HODLR factor") == 0) continue;
    const Hodlr<T>& half = halves[side].emplace(read_node<T>(in, 0));
    Reader::expect(half.rows == size && half.cols == (side == 0 ? below : size - below), "size of a HODLR factor");
  }
  return std::make_shared<const HodlrFactor<T>>(size, below, std::move(halves));
}

template <class T>
void write_halves(const HodlrFactor<T>& factor, Writer& out) {
  out.integer(kParts<T>);
  out.integer(factor.below());
  for (const auto& half : factor.halves()) {
    out.integer(half ? 1 : 0);
    if (half) write_node(*half, out);
  }
}

template <class Class>
bool write_as(FactorKind kind, void (*write)(const Class&, Writer&), const Factor& factor, Writer& out) {
  const auto* typed = dynamic_cast<const Class*>(&factor);
  if (typed == nullptr) return false;
  out.integer(kind);
  write(*typed, out);
  return true;
}

}  // namespace

void write_factor(const Factor& factor, Writer& out) {
  const auto* secular = dynamic_cast<const SecularFactor*>(&factor);
  const bool is_written =
      write_as(secular != nullptr && secular->partner() != nullptr ? kLeftSecular : kSecular, write_secular, factor,
               out) ||
      write_as(kDense, write_entries<double>, factor, out) || write_as(kDense, write_entries<Complex>, factor, out) ||
      write_as(kHodlr, write_halves<double>, factor, out) || write_as(kHodlr, write_halves<Complex>, factor, out) ||
      write_as(kTurn, write_turn<double>, factor, out) || write_as(kTurn, write_turn<Complex>, factor, out) ||
      write_as(kScale, write_scales, factor, out);
  if (!is_written) fail(SDC_ERR_INTERNAL, "a factor has no saved form");
}

Index version_needed(const Factor& factor) {
  if (dynamic_cast<const TurnFactor<double>*>(&factor) != nullptr ||
      dynamic_cast<const TurnFactor<Complex>*>(&factor) != nullptr ||
      dynamic_cast<const ScaleFactor*>(&factor) != nullptr) {
    return 3;
  }
  const auto is_narrow = [](const auto* dense) {
    return dense != nullptr && dense->entries().cols() < dense->entries().rows();
  };
  return is_narrow(dynamic_cast<const DenseFactor<double>*>(&factor)) ||
                 is_narrow(dynamic_cast<const DenseFactor<Complex>*>(&factor))
             ? 2
             : 1;
}

FactorPtr read_factor(Reader& in, Index size, std::span<const FactorPtr>& partners) {
  switch (const Index kind = in.integer(1, std::numeric_limits<int>::max(), "kind of a factor")) {
    case kDense:
      return reads_real(in) ? read_entries<double>(in, size) : read_entries<Complex>(in, size);
    case kSecular:
      return read_secular(in, size, nullptr);
    case kLeftSecular:
      return read_secular(in, size, take_partner(partners));
    case kHodlr:
      return reads_real(in) ? read_halves<double>(in, size) : read_halves<Complex>(in, size);
    case kTurn:
      return reads_real(in) ? read_turn<double>(in, size) : read_turn<Complex>(in, size);
    case kScale:
      return read_scales(in, size);
    default:
      fail(SDC_ERR_FORMAT, "the saved decomposition is damaged or from a newer release: it has a factor of kind ",
           kind);
  }
}

}  // namespace sdc
