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

std::vector<FactorPtr> read_factors(Reader& in, Index size, bool complex_allowed) {
  std::vector<FactorPtr> factors;
  for (Index left = in.integer(0, in.remaining() / kFactorBytes, "number of factors"); left > 0; --left) {
    factors.push_back(read_factor(in, size));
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

BlockTree read_blocks(Reader& in, const Decomposition& eig) {
  BlockTree blocks(in.integer(1, in.remaining() / kBlockBytes, "number of blocks"));
  for (Block& block : blocks) {
    block.begin = in.integer(0, eig.order, "first row of a block");
    block.size = in.integer(0, eig.order - block.begin, "size of a block");
    block.left = in.integer(-1, std::ssize(blocks) - 1, "child of a block");
    block.right = in.integer(-1, std::ssize(blocks) - 1, "child of a block");
    block.outer = read_factors(in, block.size, eig.is_complex);
    block.inner = read_factors(in, block.size, eig.is_complex);
  }
  check_tree(blocks, eig.order);
  return blocks;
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

void write_contents(const Decomposition& eig, Writer& out) {
  out.integer(eig.order);
  out.integer(eig.is_complex ? SDC_C128 : SDC_F64);
  out.real(eig.tol.value_or(-1));
  write_statistics(eig.statistics, out);
  out.array(eig.values);
  out.array(eig.slots);
  write_transform(*eig.transform, version_needed(eig), out);
  out.integer(std::ssize(*eig.blocks));
  for (const Block& block : *eig.blocks) {
    for (const Index number : {block.begin, block.size, block.left, block.right}) out.integer(number);
    write_factors(block.outer, out);
    write_factors(block.inner, out);
  }
  write_factors(eig.updates, out);
}

Decomposition read_contents(Reader& in, Index version) {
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
  eig.blocks = std::make_shared<const BlockTree>(read_blocks(in, eig));
  eig.updates = read_factors(in, eig.order, eig.is_complex);
  if (const double width = eig.statistics.half_bandwidth; width != 0) {
    Reader::expect(width >= 1 && width <= static_cast<double>(eig.order), "half-bandwidth");
    eig.band = std::make_shared<const SourceBand>();
  }
  if (eig.statistics.error_bound == 0) derive_error_bound(eig);
  return eig;
}

}  // namespace sdc
