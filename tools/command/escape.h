// File names and file contents are arbitrary bytes. These keep them text wherever they are written.
#pragma once

#include <string>
#include <string_view>

namespace sdc::cli {

void append_utf8(std::string& out, char32_t code);

// Valid UTF-8 without control characters: U+FFFD stands for anything else.
std::string printable(std::string_view bytes);
// For an element's content or an attribute's value.
std::string xml_text(std::string_view bytes);
// With its quotation marks.
std::string json_string(std::string_view bytes);

}  // namespace sdc::cli
