#include "persist/saved_contents.h"

#include "dense/promise.h"
#include "eigmat/source_band.h"
#include "persist/saved_factor.h"
#include "persist/saved_transform.h"

namespace sdc {
namespace {

// The fewest bytes that each takes, which bounds how many a file can hold.
constexpr Index kStatisticBytes = 16;
constexpr Index kFactorBytes = 8;
constexpr Index kBlockBytes = 48;

// Of the format: the first with an SVD.
constexpr Index kSingularVersion = 5;

void write_statistics(const Statistics& statistics, Writer& out) {
  out.integer(static_cast<Index>(statistics.method));
  out.integer(std::ssize(kStatisticKeys));
  for (const StatisticKey& key : kStatisticKeys) {
    out.array(std::string_view(key.name));
    out.real(statistics.*key.field);
  }
}

// Names that this release does not know are skipped; those that the file lacks keep their defaults.
Statistics read_statistics(Reader& in) {
  Statistics statistics;
  statistics.method = static_cast<Method>(in.integer(1, static_cast<Index>(Method::kSlice), "method"));
  for (Index left = in.integer(0, in.remaining() / kStatisticBytes, "number of statistics"); left > 0; --left) {
    const auto name = in.array<std::vector<char>>("name of a statistic");
    double value = 0;
    in.bytes(&value, sizeof value);
    for (const StatisticKey& key : kStatisticKeys) {
      if (std::string_view(name.data(), name.size()) == key.name) statistics.*key.field = value;
    }
  }
  return statistics;
}

// For files that lack the statistic. Of a part of the spectrum only that part's largest eigenvalue is known.
void derive_error_bound(Decomposition& eig) {
  double relative = promised_error(eig.order, eig.tol.value_or(0));
  if (eig.statistics.method == Method::kSpectral)
    relative = std::max(relative, promised_spectral_error(eig.tol.value_or(0)));
  eig.statistics.set_error_bound(relative * largest_magnitude(eig.values), eig.values);
}

void write_factors(const std::vector<FactorPtr>& factors, Writer& out) {
  out.integer(std::ssize(factors));
  for (const FactorPtr& factor : factors) write_factor(*factor, out);
}

std::vector<FactorPtr> read_factors(Reader& in, Index size, bool complex_allowed,
                                    std::span<const FactorPtr> partners = {}) {
  std::vector<FactorPtr> factors;
  for (Index left = in.integer(0, in.remaining() / kFactorBytes, "number of factors"); left > 0; --left) {
    factors.push_back(read_factor(in, size, partners));
    Reader::expect(complex_allowed || !factors.back()->is_complex(), "factor, complex in a real decomposition");
  }
  return factors;
}

void check_tree(const BlockTree& blocks, Index order) {
  Reader::expect(blocks[0].begin == 0 && blocks[0].size == order, "rows of the first block");
  std::vector<bool> has_parent(blocks.size());
  for (Index i = 0; i < std::ssize(blocks); ++i) {
    Reader::expect(i == 0 || has_parent[i], "block, which has no parent");
    Index free_from = blocks[i].begin;
    for (const Index child : {blocks[i].left, blocks[i].right}) {
      if (child < 0) continue;
      Reader::expect(child > i && !has_parent[child], "child of a block");
      has_parent[child] = true;
      Reader::expect(blocks[child].begin >= free_from, "rows of a block");
      free_from = blocks[child].begin + blocks[child].size;
      Reader::expect(free_from <= blocks[i].begin + blocks[i].size, "rows of a block");
    }
  }
}

// `right` are the blocks of V where these are of U, and otherwise none.
BlockTree read_blocks(Reader& in, const Decomposition& eig, std::span<const Block> right) {
  BlockTree blocks(in.integer(1, in.remaining() / kBlockBytes, "number of blocks"));
  for (Index b = 0; b < std::ssize(blocks); ++b) {
    Block& block = blocks[b];
    block.begin = in.integer(0, eig.order, "first row of a block");
    block.size = in.integer(0, eig.order - block.begin, "size of a block");
    block.left = in.integer(-1, std::ssize(blocks) - 1, "child of a block");
    block.right = in.integer(-1, std::ssize(blocks) - 1, "child of a block");
    block.outer = read_factors(in, block.size, eig.is_complex);
    block.inner = read_factors(in, block.size, eig.is_complex,
                               b < std::ssize(right) ? std::span(right[b].inner) : std::span<const FactorPtr>());
  }
  check_tree(blocks, eig.order);
  return blocks;
}

void write_eigenpairs(const Decomposition& eig, Index version, Writer& out) {
  out.integer(eig.order);
  out.integer(eig.is_complex ? SDC_C128 : SDC_F64);
  out.real(eig.tol.value_or(-1));
  write_statistics(eig.statistics, out);
  out.array(eig.values);
  out.array(eig.slots);
  write_transform(*eig.transform, version, out);
  out.integer(std::ssize(*eig.blocks));
  for (const Block& block : *eig.blocks) {
    for (const Index number : {block.begin, block.size, block.left, block.right}) out.integer(number);
    write_factors(block.outer, out);
    write_factors(block.inner, out);
  }
  write_factors(eig.updates, out);
}

Decomposition read_eigenpairs(Reader& in, Index version, std::span<const Block> right) {
  Decomposition eig;
  eig.order = in.integer(0, kMaxOrder, "order");
  eig.is_complex = in.integer(SDC_F64, SDC_C128, "scalar type") == SDC_C128;
  if (const double tol = in.real("tol"); tol != -1) {
    Reader::expect(tol >= 0 && tol < 1, "tol");
    eig.tol = tol;
  }
  eig.statistics = read_statistics(in);
  eig.values = in.array<Buffer<double>>("eigenvalues");
  Reader::expect(std::is_sorted(eig.values.begin(), eig.values.end()), "order of the eigenvalues");
  eig.slots = in.distinct_rows<Buffer<Slot>>(eig.order, "slots");
  Reader::expect(eig.slots.size() == eig.values.size(), "number of slots");
  eig.transform = std::make_shared<const Transform>(read_transform(in, eig.order, version));
  Reader::expect(eig.is_complex || !eig.transform->is_complex(), "transform, complex in a real decomposition");
  eig.blocks = std::make_shared<const BlockTree>(read_blocks(in, eig, right));
  eig.updates = read_factors(in, eig.order, eig.is_complex);
  if (const double width = eig.statistics.half_bandwidth; width != 0) {
    Reader::expect(width >= 1 && width <= static_cast<double>(eig.order), "half-bandwidth");
    eig.band = std::make_shared<const SourceBand>();
  }
  return eig;
}

}  // namespace

Index version_needed(const Decomposition& eig) {
  Index version = std::max<Index>(eig.statistics.method == Method::kSlice ? 2 : 1, version_needed(*eig.transform));
  // Only the first block can hold a part's columns, or a factor that amends Q.
  for (const Block& block : std::span(*eig.blocks).first(eig.blocks->empty() ? 0 : 1)) {
    for (const FactorPtr& factor : block.inner) version = std::max(version, version_needed(*factor));
  }
  return version;
}

Index version_needed(const Singular& /*svd*/) { return kSingularVersion; }

void write_contents(const Decomposition& eig, Writer& out) { write_eigenpairs(eig, version_needed(eig), out); }

void read_contents(Reader& in, Index version, Decomposition& eig) {
  eig = read_eigenpairs(in, version, {});
  if (eig.statistics.error_bound == 0) derive_error_bound(eig);
}

// The right side comes first, since the left one refers to it.
void write_contents(const Singular& svd, Writer& out) {
  out.integer(svd.is_adjoint ? 1 : 0);
  write_statistics(svd.statistics, out);
  out.array(svd.values);
  write_eigenpairs(svd.stored[1].q, kSingularVersion, out);
  const SingularVectors& left = svd.stored[0];
  write_eigenpairs(left.q, kSingularVersion, out);
  out.integer(left.rows);
  if (left.rows > left.q.order) write_transform(*left.lift, kSingularVersion, out);
}

void read_contents(Reader& in, Index version, Singular& svd) {
  Reader::expect(version >= kSingularVersion, "version");
  svd.is_adjoint = in.integer(0, 1, "choice of the adjoint") == 1;
  svd.statistics = read_statistics(in);
  svd.values = in.array<Buffer<double>>("singular values");
  Reader::expect(std::ranges::is_sorted(svd.values, std::greater()) && (svd.values.empty() || svd.values.back() >= 0),
                 "order of the singular values");
  auto& [left, right] = svd.stored;
  right.q = read_eigenpairs(in, version, {});
  right.rows = right.q.order;
  left.q = read_eigenpairs(in, version, *right.q.blocks);
  left.rows = in.integer(left.q.order, kMaxOrder, "number of rows");
  if (left.rows > left.q.order) {
    left.lift = std::make_shared<const Transform>(read_transform(in, left.rows, version));
    Reader::expect(left.q.is_complex || !left.lift->is_complex(), "transform, complex in a real decomposition");
  }
  Reader::expect(right.rows == svd.count() && right.q.count() == svd.count() && left.q.count() == svd.count() &&
                     left.q.is_complex == right.q.is_complex,
                 "number or type of the singular vectors");
}

}  // namespace sdc
