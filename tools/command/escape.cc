#include "escape.h"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace sdc::cli {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// Takes one character off the front; a malformed sequence loses one byte and gives kReplacement.
char32_t take_character(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto following = static_cast<std::size_t>(std::countl_one(lead) - 1);
  if (following < 1 || following > 3 || following > bytes.size()) return kReplacement;
  char32_t code = lead & (0x3FU >> following);
  for (const char byte : bytes.substr(0, following)) {
    if ((byte & 0xC0) != 0x80) return kReplacement;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
  if (code < kLeast[following] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return kReplacement;
  bytes.remove_prefix(following);
  return code;
}

bool is_control(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

}  // namespace

void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>(0xFF80U >> following | code >> (6 * following));
  for (int k = following - 1; k >= 0; --k) out += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
}

std::string printable(std::string_view bytes) {
  std::string out;
  while (!bytes.empty()) {
    const char32_t code = take_character(bytes);
    const bool barred_from_xml = code == 0xFFFE || code == 0xFFFF;
    append_utf8(out, code == '\t' ? U' ' : is_control(code) || barred_from_xml ? kReplacement : code);
  }
  return out;
}

std::string xml_text(std::string_view bytes) {
  std::string out;
  for (const char c : printable(bytes)) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      out += c;
    } else {
      out += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return out;
}

std::string json_string(std::string_view bytes) {
  std::string out = "\"";
  while (!bytes.empty()) {
    const char32_t code = take_character(bytes);
    if (code == '"' || code == '\\') out += '\\';
    if (is_control(code)) {
      out += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      append_utf8(out, code);
    }
  }
  return out + '"';
}

}  // namespace sdc::cli
