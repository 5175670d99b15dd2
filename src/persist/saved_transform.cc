#include "persist/saved_transform.h"

namespace sdc {
namespace {

template <class T>
bool write_cholesky(const Transform& t, Writer& out) {
  const auto* l = std::get_if<Transform::Factor<T>>(&t.cholesky);
  if (l == nullptr) return false;
  out.integer(kParts<T>);
  out.array((*l)->starts);
  out.array((*l)->rows);
  out.array((*l)->values);
  return true;
}

template <class T>
Transform::Factor<T> read_cholesky(Reader& in, Index order) {
  constexpr const char* kWhat = "Cholesky factor";
  LowerColumns<T> l;
  l.starts = in.array<std::vector<Index>>(kWhat);
  l.rows = in.array<Buffer<Slot>>(kWhat);
  l.values = in.array<Buffer<T>>(kWhat);
  const auto ascends = [](const auto& list) {
    return std::ranges::adjacent_find(list, std::greater_equal<>()) == list.end();
  };
  Reader::expect(l.order() == order && l.starts[0] == 0 && ascends(l.starts) && l.starts.back() == std::ssize(l.rows) &&
                     l.rows.size() == l.values.size(),
                 "size of the Cholesky factor");
  for (Index j = 0; j < order; ++j) {
    const std::span<const Slot> rows = l.rows_of(j);
    Reader::expect(rows.front() == j && ascends(rows) && rows.back() < order && std::real(l.values[l.starts[j]]) > 0,
                   "column of the Cholesky factor");
  }
  return std::make_shared<const LowerColumns<T>>(std::move(l));
}

}  // namespace

void write_transform(const Transform& t, Index version, Writer& out) {
  out.array(t.permutation);
  out.array(t.phases);
  out.integer(static_cast<Index>(t.fast));
  if (version == 1) return;
  out.array(t.scales);
  if (!write_cholesky<double>(t, out) && !write_cholesky<Complex>(t, out)) out.integer(0);
}

Transform read_transform(Reader& in, Index order, Index version) {
  Transform t;
  t.permutation = in.distinct_rows<std::vector<Slot>>(order, "permutation");
  Reader::expect(t.permutation.empty() || std::ssize(t.permutation) == order, "length of the permutation");
  t.phases = in.array<std::vector<Complex>>("phases");
  Reader::expect(t.phases.empty() || std::ssize(t.phases) == order, "number of phases");
  for (const Complex phase : t.phases) Reader::expect(std::abs(abs2(phase) - 1) < 1e-10, "modulus of a phase");
  t.fast = static_cast<FastTransform>(in.integer(0, 2, "fast transform"));
  if (version == 1) return t;
  t.scales = in.array<std::vector<double>>("scales");
  Reader::expect(t.scales.empty() || (std::ssize(t.scales) == order && std::ranges::min(t.scales) > 0), "scales");
  const Index parts = in.integer(0, 2, "scalar type of the Cholesky factor");
  if (parts == 1) t.cholesky = read_cholesky<double>(in, order);
  if (parts == 2) t.cholesky = read_cholesky<Complex>(in, order);
  return t;
}

}  // namespace sdc
