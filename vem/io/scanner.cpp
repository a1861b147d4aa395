#include "vem/io/scanner.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <tuple>

#include "vem/io/encodings.hpp"

namespace vem {
namespace {

constexpr std::size_t longest_quoted_word = 40;

bool is_space(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a'; }
bool ends_line(char c) { return c == '\n' || c == '\r'; }

template <class Number, class... Base>
bool parse(std::string_view word, Number& value, Base... base) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, base...);
  return error == std::errc() && end == word.data() + word.size();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return result;
}

std::string_view without_blanks(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  bool is_quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    is_quoted ^= line[at] == '"';
    if (line[at] != separator || is_quoted) continue;
    fields.push_back(without_blanks(line.substr(start, at - start)));
    start = at + 1;
  }
  fields.push_back(without_blanks(line.substr(start)));
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  for (std::size_t at = 0; at < line.size(); ++at) {
    const std::size_t start = at;
    while (at < line.size() && !is_space(line[at])) ++at;
    if (at > start) words.push_back(line.substr(start, at - start));
  }
}

Scanner::Scanner(std::string text, std::string file_name)
    : text_(decode(std::move(text))), file_name_(std::move(file_name)) {}

std::string_view Scanner::peek() {
  while (at_ < text_.size() && is_space(text_[at_])) ++at_;
  std::size_t end = at_;
  while (end < text_.size() && !is_space(text_[end]) && !ends_line(text_[end]) && text_[end] != '#') ++end;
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

void Scanner::refuse_end(std::string_view what) const {
  refuse("the file ends where ", what, " should follow. It is cut short, or a count above is too high.");
}

void Scanner::expect(std::string_view what) {
  if (!find_word()) refuse_end(what);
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

double Scanner::real(std::string_view what) { return to_real(word(what), what); }

double Scanner::to_real(std::string_view word, std::string_view what) const {
  double value = 0;
  if (parse(word, value)) return value;
  // Fortran writes its exponents with a D.
  std::string respelled = lower_case(word);
  std::replace(respelled.begin(), respelled.end(), 'd', 'e');
  if (!parse(respelled, value)) refuse_word(what, word);
  return value;
}

Vec3 Scanner::point() { return {real("an x coordinate"), real("a y coordinate"), real("a z coordinate")}; }

std::int64_t Scanner::long_integer(std::string_view what) { return to_integer(word(what), what); }

std::int64_t Scanner::to_integer(std::string_view word, std::string_view what, int base) const {
  std::int64_t value = 0;
  if (!parse(word, value, base)) refuse_word(what, word);
  return value;
}

Index Scanner::integer(std::string_view what, std::int64_t low, std::int64_t high) {
  const std::int64_t value = long_integer(what);
  if (value < low || value >= high)
    refuse(what, " is ", value, ", outside the range ", low, " to ", high - 1, ".");
  return static_cast<Index>(value);
}

Index Scanner::item_count(std::string_view what, int least_words) {
  const Index items = integer(what, 0, std::numeric_limits<Index>::max() / 2);
  check_room(what, items, least_words);
  return items;
}

void Scanner::check_room(std::string_view what, Index items, int least_words) const {
  // A small shortfall is left for the reader to meet, which then names the line where the file stops.
  constexpr std::size_t harmless = 1 << 20;
  if (2 * static_cast<std::size_t>(items) * least_words > text_.size() - at_ + harmless) {
    refuse(what, " is ", items,
           ", more than the rest of the file can hold. It is cut short, or the count is wrong.");
  }
}

bool Scanner::next_line(std::string_view& line) {
  if (std::exchange(has_taken_line_, true) && at_ < text_.size()) {
    at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2 : 1;
    line_ += at_ < text_.size() ? 1 : 0;
  }
  const std::size_t start = at_;
  while (at_ < text_.size() && !ends_line(text_[at_])) ++at_;
  line = std::string_view(text_).substr(start, at_ - start);
  return start < text_.size();
}

std::string_view Scanner::line(std::string_view what) {
  std::string_view found;
  if (!next_line(found)) refuse_end(what);
  return found;
}

std::string_view Scanner::token() {
  const auto is_gap = [](char c) { return is_space(c) || ends_line(c); };
  const auto is_bracket = [](char c) { return c == '(' || c == ')'; };
  for (; at_ < text_.size() && is_gap(text_[at_]); ++at_)
    line_ += text_[at_] == '\n' || (text_[at_] == '\r' && text_.compare(at_, 2, "\r\n") != 0) ? 1 : 0;
  const std::size_t start = at_;
  if (at_ == text_.size()) return {};
  if (text_[at_] == '"') {
    ++at_;
    skip_past("\"");
  } else if (!is_bracket(text_[at_++])) {
    while (at_ < text_.size() && !is_gap(text_[at_]) && !is_bracket(text_[at_]) && text_[at_] != '"') ++at_;
  }
  return std::string_view(text_).substr(start, at_ - start);
}

std::string_view Scanner::rest_of_line() {
  peek();
  const std::size_t start = at_;
  while (at_ < text_.size() && !ends_line(text_[at_])) ++at_;
  return std::string_view(text_).substr(start, at_ - start);
}

void Scanner::skip_past(std::string_view text) {
  const std::size_t end = text_.find(text, at_);
  if (end == std::string::npos) refuse("the section that starts here never ends. The file is cut short.");
  for (; at_ < end; ++at_) line_ += ends_line(text_[at_]) && text_.compare(at_, 2, "\r\n") != 0 ? 1 : 0;
  at_ += text.size();
}

void Scanner::start_bytes() {
  finish_line();
  if (at_ < text_.size()) at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2 : 1;
  is_binary_ = true;
}

std::string_view Scanner::bytes(std::size_t size, std::string_view what) {
  if (size > text_.size() - at_) refuse_end(what);
  at_ += size;
  return std::string_view(text_).substr(at_ - size, size);
}

}  // namespace vem
