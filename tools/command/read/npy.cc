#include "read/npy.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "read/number.h"
#include "read/text.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";

struct Half {
  std::uint16_t bits;

  explicit operator double() const {
    const int exponent = bits >> 10 & 31, fraction = bits & 1023;
    const double size = exponent == 31  ? HUGE_VAL
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 != 0 ? -size : size;
  }
};

template <class T>
constexpr double kSpacing = 0;
template <>
constexpr double kSpacing<float> = 0x1p-23;
template <>
constexpr double kSpacing<Half> = 0x1p-10;

template <class T>
void convert(const char* from, bool swapped, std::vector<double>& to) {
  for (double& part : to) {
    std::array<char, sizeof(T)> bytes;
    std::memcpy(bytes.data(), from, sizeof(T));
    from += sizeof(T);
    if (swapped) std::reverse(bytes.begin(), bytes.end());
    T value;
    std::memcpy(&value, bytes.data(), sizeof(T));
    part = static_cast<double>(value);
  }
}

struct ElementType {
  char kind;
  std::size_t part_bytes;
  double spacing;
  void (*convert)(const char*, bool, std::vector<double>&);
};

template <class T>
constexpr ElementType element(char kind) {
  return {kind, sizeof(T), kSpacing<T>, convert<T>};
}

constexpr std::array kElementTypes{
    element<Half>('f'),          element<float>('f'),         element<double>('f'),        element<long double>('f'),
    element<float>('c'),         element<double>('c'),        element<long double>('c'),   element<std::int8_t>('i'),
    element<std::int16_t>('i'),  element<std::int32_t>('i'),  element<std::int64_t>('i'),  element<std::uint8_t>('u'),
    element<std::uint16_t>('u'), element<std::uint32_t>('u'), element<std::uint64_t>('u'), element<std::uint8_t>('b')};

// Splits off the dictionary, and leaves `bytes` at the data.
std::string_view take_header(std::string_view& bytes) {
  if (bytes.size() < 12) fail("the .npy header is cut short");
  const int version = static_cast<unsigned char>(bytes[kMagic.size()]);
  if (version < 1 || version > 3) fail("the .npy version is {}; versions 1 to 3 are known", version);
  const std::size_t start = version == 1 ? 10 : 12;
  std::size_t length = 0;
  for (std::size_t k = start; k > 8; --k) length = length << 8 | static_cast<unsigned char>(bytes[k - 1]);
  if (length > bytes.size() - start) fail("the .npy header is cut short");
  const std::string_view header = bytes.substr(start, length);
  bytes.remove_prefix(start + length);
  return header;
}

// What follows the key and its colon.
std::string_view after_key(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) fail("the .npy header has no '{}'", key);
  return trimmed(header.substr(colon + 1));
}

std::string_view read_type_name(std::string_view header) {
  const std::string_view value = after_key(header, "descr");
  if (!value.starts_with('\'') && !value.starts_with('"')) return {};
  return value.substr(1, value.find(value[0], 1) - 1);
}

const ElementType* find_type(std::string_view name) {
  const std::string_view plain = name.substr(std::min(name.find_first_not_of("<>|="), name.size()));
  for (const auto& type : kElementTypes) {
    if (plain == fmt::format("{}{}", type.kind, type.part_bytes * (type.kind == 'c' ? 2 : 1))) return &type;
  }
  return nullptr;
}

std::vector<Index> read_shape(std::string_view header) {
  std::string_view list = after_key(header, "shape");
  if (!list.starts_with('(') || list.find(')') == std::string_view::npos) fail("the .npy header's shape is damaged");
  list = list.substr(1, list.find(')') - 1);
  std::vector<Index> shape;
  while (!trimmed(list).empty()) {
    const std::size_t comma = std::min(list.find(','), list.size());
    std::string_view size = trimmed(list.substr(0, comma));
    if (size.ends_with('L')) size.remove_suffix(1);  // written by Python 2
    shape.push_back(whole_number(size, 0, "a size in the .npy header"));
    list.remove_prefix(std::min(comma + 1, list.size()));
  }
  return shape;
}

bool read_fortran_order(std::string_view header) {
  const std::string_view value = after_key(header, "fortran_order");
  if (!value.starts_with("True") && !value.starts_with("False")) fail("the .npy header's fortran_order is damaged");
  return value.starts_with("True");
}

}  // namespace

bool is_npy(std::string_view bytes) { return bytes.starts_with(kMagic); }

bool NpyHeader::holds_numbers() const { return find_type(type) != nullptr; }

NpyHeader take_npy_header(std::string_view& bytes) {
  if (!is_npy(bytes)) fail("it does not begin as a .npy file does");
  const std::string_view header = take_header(bytes);
  return {std::string(read_type_name(header)), read_shape(header), read_fortran_order(header)};
}

Values take_npy_values(const NpyHeader& header, std::string_view& bytes, double memory_limit) {
  const ElementType* type = find_type(header.type);
  if (header.type.empty()) fail("the array holds records, not numbers");
  if (type == nullptr) {
    fail("the array's type is {}; it must be a float, complex, integer or Boolean type", excerpt(header.type));
  }
  Values values{type->kind == 'c', {}, type->spacing};
  auto parts = static_cast<double>(values.width());
  double longest = 0;
  for (const Index size : header.shape) {
    parts *= static_cast<double>(size);
    longest = std::max(longest, static_cast<double>(size));
  }
  const std::string what = fmt::format("a {} array", shape_text(header.shape));
  if (!(parts * type->part_bytes <= static_cast<double>(bytes.size()))) {
    fail("{} of type {} takes {:.0f} bytes, but {} follow the header", what, excerpt(header.type),
         parts * type->part_bytes, bytes.size());
  }
  require_memory(8 * std::max(parts, longest), memory_limit, what);
  values.parts.resize(static_cast<std::size_t>(parts));
  const bool swapped = header.type.starts_with(std::endian::native == std::endian::little ? '>' : '<');
  type->convert(bytes.data(), swapped, values.parts);
  bytes.remove_prefix(values.parts.size() * type->part_bytes);
  return values;
}

Dense parse_npy(std::string_view bytes, double memory_limit) {
  NpyHeader header = take_npy_header(bytes);
  if (header.shape.size() > 2) fail("the array has {} dimensions; at most 2 are allowed", header.shape.size());
  header.shape.resize(2, 1);
  const std::size_t given = bytes.size();
  Dense a{header.shape[0], header.shape[1], take_npy_values(header, bytes, memory_limit)};
  if (!bytes.empty()) {
    fail("a {} array of type {} takes {} bytes, but {} follow the header", shape_text(header.shape),
         excerpt(header.type), given - bytes.size(), given);
  }
  if (!header.column_major) {
    std::swap(a.rows, a.cols);
    transpose(a);
  }
  return a;
}

std::string npy_header_bytes(const NpyHeader& header) {
  constexpr std::size_t kPrefix = 10, kAlignment = 64;
  std::string sizes;
  for (const Index size : header.shape) sizes += fmt::format("{}{}", sizes.empty() ? "" : ", ", size);
  std::string text = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}{}), }}", header.type,
                                 header.column_major ? "True" : "False", sizes, header.shape.size() == 1 ? "," : "");
  text.append(kAlignment - 1 - (kPrefix + text.size()) % kAlignment, ' ');
  text += '\n';
  const std::string version_and_length{1, 0, static_cast<char>(text.size() % 256),
                                       static_cast<char>(text.size() / 256)};
  return std::string(kMagic) + version_and_length + text;
}

std::string shape_text(const std::vector<Index>& shape) {
  std::string text;
  for (const Index size : shape) text += fmt::format("{}{}", text.empty() ? "" : "-by-", size);
  return shape.empty() ? "1-by-1" : shape.size() == 1 ? text + "-by-1" : text;
}

}  // namespace sdc::cli
