// The outer structure of MATLAB's files before version 7.3: a record for each variable.
#include <array>
#include <optional>

#include "read/bytes.h"
#include "read/formats.h"

namespace sdc::cli {
namespace {

constexpr std::size_t kVersion4Header = 20, kVersion5Header = 128, kTag = 8;
constexpr std::uint32_t kCompressed = 15;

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

std::string_view take(std::string_view& bytes, double count) {
  if (count > static_cast<double>(bytes.size())) fail("the MATLAB file is cut short");
  const std::string_view taken = bytes.substr(0, static_cast<std::size_t>(count));
  bytes.remove_prefix(taken.size());
  return taken;
}

}  // namespace

bool is_mat(std::string_view bytes) {
  // The first files of version 7.3 call themselves 7.0.
  return (bytes.starts_with("MATLAB ") && bytes.substr(0, 14).ends_with(" MAT")) || version_4_record_bytes(bytes);
}

void check_mat_records(std::string_view bytes, double memory_limit) {
  if (!bytes.starts_with("MATLAB")) {
    while (!bytes.empty()) take(bytes, version_4_record_bytes(bytes).value_or(bytes.size() + 1));
  }
  if (!bytes.starts_with("MATLAB 5")) return;
  const bool big_endian = take(bytes, kVersion5Header).ends_with("MI");
  double unpacked = 0;
  while (bytes.find_first_not_of('\0') != std::string_view::npos) {
    const std::string_view tag = take(bytes, kTag);
    std::string_view record = take(bytes, word(tag, 1, big_endian));
    if (word(tag, 0, big_endian) != kCompressed) continue;
    unpack_stream(record, Wrapper::kZlib,
                  [&](std::string_view piece) { check_size(unpacked += piece.size(), memory_limit, "it unpacks to"); });
  }
}

}  // namespace sdc::cli
