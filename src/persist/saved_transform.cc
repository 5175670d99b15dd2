#include "persist/saved_transform.h"

#include "runtime/threads.h"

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

// Column c has its entries below the 1 in row c + width.
template <class T>
bool write_reflectors(const Transform& t, Index version, Writer& out) {
  const auto* h = std::get_if<Transform::Reflection<T>>(&t.reflectors);
  if (h == nullptr) return false;
  out.integer(kParts<T>);
  out.array((*h)->tau());
  if (version >= 5) out.integer((*h)->width());
  Buffer<T> column;
  const BlockRows<T>& vectors = (*h)->vectors();
  for (Index c = 0; c < std::ssize((*h)->tau()); ++c) {
    column.clear();
    for (Index b = c / kBlockRowHeight; b < vectors.count(); ++b) {
      const View<const T> piece = vectors.piece(b, c + (*h)->width() + 1, c, c + 1);
      column.insert(column.end(), piece.data, piece.data + piece.rows);
    }
    out.array(column);
  }
  return true;
}

template <class T>
Transform::Reflection<T> read_reflectors(Reader& in, Index order, Index version) {
  constexpr const char* kWhat = "reflectors";
  auto tau = in.array<Buffer<T>>(kWhat);
  const Index count = std::ssize(tau);
  const Index width = version >= 5 ? in.integer(0, order, "width of the reflectors") : order - count;
  // So the trapezoid is at most a few times the file's size.
  const Index entries = count * (order - width) - count * (count + 1) / 2;
  Reader::expect(count > 0 && count + width <= order && (width > 0 || version >= 5) && 2 * width <= order &&
                     entries <= in.remaining() / Index{sizeof(T)},
                 "number of reflectors");
  BlockRows<T> vectors(order, count, Stored::kLower);
  for (Index c = 0; c < count; ++c) {
    const auto column = in.array<Buffer<T>>(kWhat);
    Reader::expect(std::ssize(column) == order - width - 1 - c, "length of a reflector");
    for (Index k = 0; k < std::ssize(column); ++k) vectors(order - std::ssize(column) + k, c) = column[k];
  }
  return std::make_shared<const Reflectors<T>>(std::move(vectors), std::move(tau), resolve_threads(0), width);
}

}  // namespace

Index version_needed(const Transform& t) { return t.has_reflectors() ? 4 : t.is_unitary() ? 1 : 2; }

void write_transform(const Transform& t, Index version, Writer& out) {
  out.array(t.permutation);
  out.array(t.phases);
  out.integer(static_cast<Index>(t.fast));
  if (version == 1) return;
  out.array(t.scales);
  if (!write_cholesky<double>(t, out) && !write_cholesky<Complex>(t, out)) out.integer(0);
  if (version < 4) return;
  if (!write_reflectors<double>(t, version, out) && !write_reflectors<Complex>(t, version, out)) out.integer(0);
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
  if (version < 4) return t;
  const Index reflector_parts = in.integer(0, 2, "scalar type of the reflectors");
  if (reflector_parts == 1) t.reflectors = read_reflectors<double>(in, order, version);
  if (reflector_parts == 2) t.reflectors = read_reflectors<Complex>(in, order, version);
  return t;
}

}  // namespace sdc
