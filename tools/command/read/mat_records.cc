// The outer structure of MATLAB's files before version 7.3: a record for each variable. In version 5, a record is an
// element: a type, a length and data. An array's data is more elements: its class, sizes, name, and then its parts.
#include <algorithm>
#include <array>
#include <bit>

#include "read/bytes.h"
#include "read/formats.h"
#include "read/npy.h"

namespace sdc::cli {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kVersion4Header = 20, kVersion5Header = 128, kTag = 8;
constexpr std::uint32_t kInt8 = 1, kInt32 = 5, kUint32 = 6, kDouble = 9, kArray = 14, kCompressed = 15, kUtf8 = 16;
constexpr std::uint32_t kStructureClass = 2, kSparseClass = 5, kComplexFlag = 0x800;

std::uint32_t word(std::string_view bytes, std::size_t place, bool big_endian) {
  std::uint32_t value = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    value = value << 8 | static_cast<unsigned char>(bytes[4 * place + (big_endian ? k : 3 - k)]);
  }
  return value;
}

// Version 4 has no signature, only five words: the type, rows, columns, 1 if complex, and the length of the name.
std::optional<double> version_4_record_bytes(std::string_view bytes) {
  constexpr std::array kElementBytes{8, 4, 4, 2, 2, 1};
  for (const bool big_endian : {false, true}) {
    if (bytes.size() <= kVersion4Header) break;
    const auto field = [&](std::size_t place) { return word(bytes, place, big_endian); };
    const std::size_t element = field(0) / 10 % 10;
    if (field(0) / 100 != (big_endian ? 10 : 0) || element >= kElementBytes.size()) continue;
    if (field(3) > 1 || field(4) < 2 || field(4) > 256) continue;
    return kVersion4Header + field(4) + 1.0 * field(1) * field(2) * (1 + field(3)) * kElementBytes[element];
  }
  return {};
}

// Later versions have free text, and then their number and a mark of the byte order: 1 for version 5, 2 for 7.3.
bool has_version(std::string_view bytes, char number) {
  if (bytes.size() < kVersion5Header) return false;
  const std::string_view mark = bytes.substr(kVersion5Header - 4, 4);
  return mark == std::string{0, number, 'I', 'M'} || mark == std::string{number, 0, 'M', 'I'};
}

std::string_view take(std::string_view& bytes, double count) {
  if (count > static_cast<double>(bytes.size())) fail("the MATLAB file is cut short");
  const std::string_view taken = bytes.substr(0, static_cast<std::size_t>(count));
  bytes.remove_prefix(taken.size());
  return taken;
}

class Version5 {
 public:
  Version5(std::string_view bytes, double memory_limit)
      : bytes_(bytes), big_endian_(bytes[kVersion5Header - 1] == 'I'), memory_limit_(memory_limit) {}

  std::optional<std::string> mended() {
    Changes changes;
    for (std::string_view rest = bytes_.substr(kVersion5Header); rest.find_first_not_of('\0') != rest.npos;) {
      const std::string_view tag = take(rest, kTag), data = take(rest, word(tag, 1, big_endian_));
      const std::string_view record(tag.data(), kTag + data.size());
      const bool is_packed = word(tag, 0, big_endian_) == kCompressed;
      const std::string unpacked = is_packed ? unpack(data) : "";
      const std::vector<Element> inside = elements(is_packed ? unpacked : record, 1);
      if (inside.empty()) continue;
      if (auto array = mended_array(inside[0], 0)) changes.emplace_back(record, std::move(*array));
    }
    return changed(bytes_, changes);
  }

 private:
  struct Element {
    std::uint32_t type;
    std::string_view data, whole;
  };
  // Pieces of some bytes, in order, and what takes their places.
  using Changes = std::vector<std::pair<std::string_view, std::string>>;

  static std::optional<std::string> changed(std::string_view bytes, const Changes& changes) {
    if (changes.empty()) return {};
    std::string out;
    for (const auto& [from, to] : changes) {
      out.append(take(bytes, static_cast<double>(from.data() - bytes.data()))).append(to);
      bytes.remove_prefix(from.size());
    }
    return out.append(bytes);
  }

  void count(std::size_t bytes) { check_size(unpacked_ += bytes, memory_limit_, "it unpacks to"); }

  // Some writers flush the stream and never end it. Only the length inside then shows that it is whole.
  std::string unpack(std::string_view packed) {
    std::string out;
    const bool ended = unpack_stream(packed, Wrapper::kZlib, [&](std::string_view piece) {
      count(piece.size());
      out += piece;
    });
    if (!ended && (out.size() < kTag || out.size() - kTag != word(out, 1, big_endian_))) {
      fail("the compressed data is damaged or cut short");
    }
    return out;
  }

  // Lengths that overrun are left for matio to judge, since some writers count their padding wrongly.
  std::vector<Element> elements(std::string_view bytes, std::size_t most) const {
    std::vector<Element> found;
    for (; bytes.size() >= kTag && found.size() < most; bytes.remove_prefix(found.back().whole.size())) {
      // Up to four bytes may share the tag, with their length in the upper half of the type.
      const std::uint32_t type = word(bytes, 0, big_endian_);
      const std::size_t length = type >> 16 != 0 ? 0 : word(bytes, 1, big_endian_);
      const std::string_view whole = bytes.substr(0, kTag + (length + 7) / 8 * 8);
      found.push_back(
          {type & 0xFFFF, type >> 16 != 0 ? whole.substr(4, type >> 16) : whole.substr(kTag, length), whole});
    }
    return found;
  }

  template <class T>
  void append(std::string& out, T value) const {
    out.append(reinterpret_cast<const char*>(&value), sizeof value);
    if (big_endian_ != (std::endian::native == std::endian::big)) std::reverse(out.end() - sizeof value, out.end());
  }

  std::string element(std::uint32_t type, std::string_view data) const {
    if (data.size() > UINT32_MAX) fail("the array is too large for this version of the format; save it with -v7.3");
    std::string out;
    append(out, type);
    append(out, static_cast<std::uint32_t>(data.size()));
    return out.append(data).append(-data.size() % 8, '\0');
  }

  std::string as_doubles(const Element& part) {
    constexpr std::array kTypes{""sv,   "i1"sv, "u1"sv, "i2"sv, "u2"sv, "i4"sv, "u4"sv,
                                "f4"sv, ""sv,   "f8"sv, ""sv,   ""sv,   "i8"sv, "u8"sv};
    const std::string_view type = part.type < kTypes.size() ? kTypes[part.type] : "";
    if (type.empty()) fail("the sparse matrix is damaged: its values are not numbers");
    const Index length = std::ssize(part.data) / (type[1] - '0');
    count(length * sizeof(double));
    std::string_view data = part.data;
    const Values values =
        take_npy_values({fmt::format("{}{}", big_endian_ ? '>' : '<', type), {length}}, data, memory_limit_);
    std::string out;
    for (const double value : values.parts) append(out, value);
    return element(kDouble, out);
  }

  std::optional<std::string> mended_array(const Element& array, int depth) {
    constexpr std::size_t kMostFields = 1 << 16, kRealPart = 5;
    if (array.type != kArray || depth > kDeepestMatField) return {};
    const std::vector<Element> parts = elements(array.data, kMostFields);
    if (parts.size() < 3 || parts[0].data.size() < 4) return {};
    const std::uint32_t flags = word(parts[0].data, 0, big_endian_), array_class = flags & 0xFF;
    Changes changes;
    // matio knows sizes and names by one type alone.
    if (parts[1].type == kUint32) changes.emplace_back(parts[1].whole, element(kInt32, parts[1].data));
    if (parts[2].type == kUtf8) changes.emplace_back(parts[2].whole, element(kInt8, parts[2].data));
    // MATLAB packs each part into the narrowest type that holds it. matio forces both into that of the real part.
    const bool is_complex_sparse = array_class == kSparseClass && (flags & kComplexFlag) != 0;
    for (std::size_t k = 3; k < parts.size(); ++k) {
      if (is_complex_sparse && k >= kRealPart && parts[k].type != kDouble) {
        changes.emplace_back(parts[k].whole, as_doubles(parts[k]));
      }
      if (array_class != kStructureClass) continue;
      if (auto field = mended_array(parts[k], depth + 1)) changes.emplace_back(parts[k].whole, std::move(*field));
    }
    const auto data = changed(array.data, changes);
    return data ? std::optional(element(kArray, *data)) : std::nullopt;
  }

  const std::string_view bytes_;
  const bool big_endian_;
  const double memory_limit_;
  double unpacked_ = 0;
};

}  // namespace

bool is_mat(std::string_view bytes) {
  if (is_npy(bytes)) return false;
  // The usual text tells a file that is cut short inside its header.
  return (bytes.starts_with("MATLAB ") && bytes.substr(0, 14).ends_with(" MAT")) || has_version(bytes, 1) ||
         has_version(bytes, 2) || version_4_record_bytes(bytes);
}

std::optional<std::string> check_and_mend_mat(std::string_view bytes, double memory_limit) {
  if (has_version(bytes, 1)) return Version5(bytes, memory_limit).mended();
  if (has_version(bytes, 2)) return {};
  if (bytes.size() >= kVersion5Header && bytes.starts_with("MATLAB")) fail("the MATLAB file's header is damaged");
  while (!bytes.empty()) take(bytes, version_4_record_bytes(bytes).value_or(bytes.size() + 1));
  return {};
}

}  // namespace sdc::cli
