#include "vem/io/encodings.hpp"

#include <array>
#include <bit>

namespace vem {
namespace {

void append_utf8(char32_t code, std::string& text) {
  constexpr std::array<char32_t, 4> leads{0, 0xc0, 0xe0, 0xf0};
  int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(leads[following] | code >> 6 * following);
  while (following-- > 0) text += static_cast<char>(0x80 | (code >> 6 * following & 0x3f));
}

}  // namespace

std::string decode(std::string text) {
  if (text.starts_with("\xef\xbb\xbf")) return text.substr(3);
  const bool has_mark = text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff");
  if (!has_mark && (text.size() < 2 || (text[0] == 0) == (text[1] == 0))) return text;
  const std::size_t low = text[0] == '\xfe' || text[0] == 0 ? 1 : 0;
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(text[at + low]) | static_cast<unsigned char>(text[at + 1 - low]) << 8;
  };
  std::string narrow;
  for (std::size_t at = has_mark ? 2 : 0; at + 1 < text.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xfc00) == 0xd800 && at + 3 < text.size() && (unit(at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(at) & 0x3ff));
    }
    append_utf8(code, narrow);
  }
  return narrow;
}

bool is_utf8(std::string_view text) {
  int awaited = 0;
  for (const char c : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(c));
    if ((ones == 1) != (awaited > 0) || ones > 4) return false;
    awaited = ones == 1 ? awaited - 1 : ones == 0 ? 0 : ones - 1;
  }
  return awaited == 0;
}

std::string from_latin1(std::string_view text) {
  std::string result;
  for (const char c : text) append_utf8(static_cast<unsigned char>(c), result);
  return result;
}

}  // namespace vem
