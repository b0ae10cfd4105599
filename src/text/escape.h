// Users' text inside markup. What is not UTF-8, or what the format cannot hold, becomes U+FFFD.
#pragma once

#include <string>
#include <string_view>

namespace nvec::text {
namespace detail {

inline constexpr std::string_view replacement = "\xEF\xBF\xBD";

// The length of the character of several bytes that starts `text`, or 0 if it is malformed or is
// one of the two that XML forbids.
inline std::size_t wide_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3F);
  }
  const bool overlong = code < (length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF ? 0 : length;
}

template <class AppendAscii>
void append_escaped(std::string& out, std::string_view text, const AppendAscii& append_ascii) {
  for (std::size_t at = 0; at < text.size();) {
    if ((text[at] & 0x80) == 0) {
      append_ascii(text[at++]);
    } else if (const std::size_t length = wide_length(text.substr(at)); length > 0) {
      out += text.substr(at, length);
      at += length;
    } else {
      out += replacement;
      ++at;
    }
  }
}

}  // namespace detail

/// For an element or an attribute, in XML or HTML.
inline void append_xml(std::string& out, std::string_view text) {
  detail::append_escaped(out, text, [&](char c) {
    if (std::string_view("<>&\"'\t\n\r").find(c) != std::string_view::npos) {
      out += "&#" + std::to_string(c) + ';';
    } else if (c < ' ') {
      out += detail::replacement;
    } else {
      out += c;
    }
  });
}

/// A JSON string with its quotes, which is also safe inside a script element.
inline void append_json(std::string& out, std::string_view text) {
  out += '"';
  detail::append_escaped(out, text, [&](char c) {
    if (c < ' ' || c == '<') {
      constexpr std::string_view hex = "0123456789abcdef";
      ((out += "\\u00") += hex[c >> 4]) += hex[c & 15];
      return;
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
  });
  out += '"';
}

}  // namespace nvec::text
