#include "read/text.h"

#include <algorithm>
#include <array>

#include "escape.h"

namespace sdc::cli {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::size_t width = 0;  // bytes a code unit; 0 for none
  bool big_endian = false;
};

WideEncoding wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Without a mark, UTF-16 shows in the zero bytes of its first two characters.
  if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
      (bytes[1] == 0) == (bytes[3] == 0)) {
    return {2, bytes[0] == 0};
  }
  return {};
}

std::string decode(std::string_view bytes, WideEncoding encoding) {
  if (bytes.size() % encoding.width != 0) fail("the UTF-{} text ends inside a character", 8 * encoding.width);
  std::string out;
  out.reserve(bytes.size() / encoding.width);
  char32_t high_surrogate = 0;
  for (std::size_t at = 0; at < bytes.size(); at += encoding.width) {
    char32_t code = 0;
    for (std::size_t k = 0; k < encoding.width; ++k) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (encoding.big_endian ? k : encoding.width - 1 - k)]);
    }
    if (high_surrogate != 0 && code >= 0xDC00 && code < 0xE000) {
      code = 0x10000 + ((high_surrogate - 0xD800) << 10) + (code - 0xDC00);
    } else if (high_surrogate != 0) {
      append_utf8(out, 0xFFFD);
    }
    high_surrogate = code >= 0xD800 && code < 0xDC00 ? code : 0;
    if (high_surrogate == 0) append_utf8(out, code > 0x10FFFF ? 0xFFFD : code);
  }
  return out;
}

bool is_ordinary(char c) { return c != '\r' && static_cast<unsigned char>(c) < 0x80; }

struct Replacement {
  std::string_view from, to;
};

// For the character at the start of the text, which may be itself.
Replacement plain_form(std::string_view text) {
  constexpr std::array<Replacement, 11> kReplacements{{{"\r\n", "\n"},
                                                       {"\r", "\n"},
                                                       {"\uFEFF", ""},
                                                       {"\u200B", ""},
                                                       {"\u00A0", " "},
                                                       {"\u202F", " "},
                                                       {"\u2212", "-"},
                                                       {"\u2013", "-"},
                                                       {"\uFF0D", "-"},
                                                       {"\uFF0B", "+"},
                                                       {"\uFF0E", "."}}};
  for (const auto& replacement : kReplacements) {
    if (text.starts_with(replacement.from)) return replacement;
  }
  const std::string_view wide = text.substr(0, 3);
  if (wide >= "\uFF10" && wide <= "\uFF19") return {wide, "0123456789"sv.substr(wide[2] & 15, 1)};
  return {text.substr(0, 1), text.substr(0, 1)};
}

// No replacement is longer than what it replaces, so this works in place.
void simplify(std::string& text) {
  auto to = std::find_if_not(text.begin(), text.end(), is_ordinary);
  for (auto from = to; from != text.end();) {
    if (is_ordinary(*from)) {
      *to++ = *from++;
      continue;
    }
    const Replacement replacement = plain_form({from, text.end()});
    for (const char c : replacement.to) *to++ = c;
    from += std::ssize(replacement.from);
  }
  text.erase(to, text.end());
}

// A spreadsheet's #N/A, #DIV/0! or #### stands for a value: its row must not vanish as a comment.
bool is_comment(std::string_view line) {
  if (line.front() != '#') return line.front() == '%' || line.starts_with("```");
  for (const auto error : {"#N/A"sv, "#DIV/"sv, "#VALUE!"sv, "#REF!"sv, "#NUM!"sv, "#NAME?"sv, "#NULL!"sv}) {
    if (line.starts_with(error)) return false;
  }
  const std::size_t after = line.find_first_not_of('#');
  return after == 1 || after == std::string_view::npos || (line[after] != ',' && line[after] != ';');
}

}  // namespace

std::string plain_text(std::string bytes) {
  if (const WideEncoding encoding = wide_encoding(bytes); encoding.width > 0) bytes = decode(bytes, encoding);
  simplify(bytes);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    fail_at(1 + std::count(bytes.data(), bytes.data() + zero, '\n'),
            "there is a zero byte, so this is neither text nor a .npy file");
  }
  return bytes;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string out(text);
  for (char& c : out) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return out;
}

std::string extension(std::string_view path) {
  const std::size_t mark = path.find_last_of("./");
  return mark == std::string_view::npos || path[mark] == '/' ? "" : lower_case(path.substr(mark));
}

bool Lines::next_raw() {
  if (rest_.empty()) return false;
  line_ = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
  ++number_;
  return true;
}

bool Lines::next() {
  while (next_raw()) {
    const std::string_view content = trimmed(line_);
    if (!content.empty() && !is_comment(content)) return true;
  }
  return false;
}

}  // namespace sdc::cli
