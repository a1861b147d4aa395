#include "vem/io/scanner.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <tuple>

namespace vem {
namespace {

constexpr std::size_t longest_quoted_word = 40;

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a'; }
bool ends_line(char c) { return c == '\n' || c == '\r'; }

/// Only comments may hold anything but ASCII, so decoding needs to keep no more than that.
std::string decode(std::string text) {
  if (text.starts_with("\xef\xbb\xbf")) return text.substr(3);
  const bool has_mark = text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff");
  if (!has_mark && (text.size() < 2 || (text[0] == 0) == (text[1] == 0))) return text;
  const std::size_t low = text[0] == '\xfe' || text[0] == 0 ? 1 : 0;
  std::string narrow;
  for (std::size_t i = has_mark ? 2 : 0; i + 1 < text.size(); i += 2)
    narrow += text[i + 1 - low] == 0 ? text[i + low] : '?';
  return narrow;
}

template <class Number>
bool parse(std::string_view word, Number& value) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

Scanner::Scanner(std::string text, std::string file_name)
    : text_(decode(std::move(text))), file_name_(std::move(file_name)) {}

std::string_view Scanner::peek() {
  while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
  std::size_t end = at_;
  while (end < text_.size() && !is_blank(text_[end]) && !ends_line(text_[end]) && text_[end] != '#') ++end;
  return std::string_view(text_).substr(at_, end - at_);
}

bool Scanner::find_word() {
  while (peek().empty()) {
    while (at_ < text_.size() && !ends_line(text_[at_])) ++at_;
    if (at_ == text_.size()) return false;
    at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2 : 1;
    line_ += at_ < text_.size() ? 1 : 0;
  }
  return true;
}

std::int64_t Scanner::words_on_line() {
  const std::size_t start = at_;
  std::int64_t words = 0;
  for (std::string_view found = peek(); !found.empty(); found = peek(), ++words) at_ += found.size();
  at_ = start;
  return words;
}

std::int64_t Scanner::lines_left() {
  const std::pair start(at_, line_);
  std::int64_t lines = 0;
  for (; find_word(); ++lines) {
    while (at_ < text_.size() && !ends_line(text_[at_])) ++at_;
  }
  std::tie(at_, line_) = start;
  return lines;
}

void Scanner::expect(std::string_view what) {
  if (!find_word())
    refuse("the file ends where ", what, " should follow. It is cut short, or a count above is too high.");
}

std::string_view Scanner::word(std::string_view what) {
  const std::string_view found = peek();
  if (found.empty()) refuse("the line ends where ", what, " should follow.");
  at_ += found.size();
  return found;
}

bool Scanner::accept(std::string_view keyword) {
  if (!find_word() || lower_case(peek()) != keyword) return false;
  at_ += keyword.size();
  return true;
}

void Scanner::refuse_word(std::string_view what, std::string_view found) const {
  std::string shown(found.substr(0, longest_quoted_word));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  refuse("expected ", what, " but found \"", shown, "\".",
         found.find(',') == std::string_view::npos
             ? ""
             : " Write decimals with a point, and separate numbers with spaces.");
}

void Scanner::finish_line(int most) {
  for (int extra = 0; !peek().empty(); ++extra) {
    if (extra == most) refuse_word("the end of the line", peek());
    real("a number or the end of the line");
  }
}

double Scanner::real(std::string_view what) {
  const std::string_view found = word(what);
  double value = 0;
  if (parse(found, value)) return value;
  // Fortran writes its exponents with a D.
  std::string respelled = lower_case(found);
  std::replace(respelled.begin(), respelled.end(), 'd', 'e');
  if (!parse(respelled, value)) refuse_word(what, found);
  return value;
}

Vec3 Scanner::point() { return {real("an x coordinate"), real("a y coordinate"), real("a z coordinate")}; }

Index Scanner::integer(std::string_view what, std::int64_t low, std::int64_t high) {
  const std::string_view found = word(what);
  std::int64_t value = 0;
  if (!parse(found, value)) refuse_word(what, found);
  if (value < low || value >= high)
    refuse(what, " is ", value, ", outside the range ", low, " to ", high - 1, ".");
  return static_cast<Index>(value);
}

Index Scanner::item_count(std::string_view what, int least_words) {
  const Index items = integer(what, 0, std::numeric_limits<Index>::max() / 2);
  // A small shortfall is left for the reader to meet, which then names the line where the file stops.
  constexpr std::size_t harmless = 1 << 20;
  if (2 * static_cast<std::size_t>(items) * least_words > text_.size() - at_ + harmless) {
    refuse(what, " is ", items,
           ", more than the rest of the file can hold. It is cut short, or the count is wrong.");
  }
  return items;
}

}  // namespace vem
