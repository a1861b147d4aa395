#pragma once

#include <string>
#include <string_view>

#include <cstring>
#include <vector>
#include "vem/base/error.hpp"
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// Reads words and numbers from text as people save it: UTF-8 or UTF-16, any line ending, "#" comments, blank
/// lines and tabs. The locale plays no part.
class Scanner {
 public:
  Scanner(std::string text, std::string file_name);

  /// Moves to the next word, on this line or a later one. False at the end of the text.
  bool find_word();
  /// The next word on this line, or nothing.
  std::string_view peek();
  /// The next word on this line. `what` names it in the error if there is none.
  std::string_view word(std::string_view what);
  /// Takes the next word, on any line, if it is `keyword` in either case.
  bool accept(std::string_view keyword);
  /// Moves past the first characters of the word that `peek` gave.
  void skip(std::size_t characters) { at_ += characters; }
  /// These two look ahead without moving. Lines without a word do not count.
  std::int64_t words_on_line();
  std::int64_t lines_left();
  /// Moves to the next word on any line, or fails saying that `what` is missing.
  void expect(std::string_view what);
  /// Fails unless at most `most` numbers are left on the line, and skips them.
  void finish_line(int most = 0);

  double real(std::string_view what);
  Vec3 point();
  std::int64_t long_integer(std::string_view what);
  /// A whole number from `low` up to but not including `high`.
  Index integer(std::string_view what, std::int64_t low, std::int64_t high);
  /// A number of items, which must fit in the rest of the text at `least_words` words each.
  Index item_count(std::string_view what, int least_words);
  /// Fails unless they do.
  void check_room(std::string_view what, Index items, int least_words) const;

  /// For formats that go by lines: takes the next one whole, be it blank or a comment. False at the end of
  /// the text.
  bool next_line(std::string_view& line);
  /// The same, or fails saying that `what` is missing.
  std::string_view line(std::string_view what);
  /// For formats with brackets: the next bracket, quoted text or word, on any line. Empty at the end of the
  /// text.
  std::string_view token();
  /// These two read a word that has been taken already.
  [[nodiscard]] double to_real(std::string_view word, std::string_view what) const;
  [[nodiscard]] std::int64_t to_integer(std::string_view word, std::string_view what, int base = 10) const;
  /// All that is yet to be read.
  [[nodiscard]] std::string_view rest() const { return std::string_view(text_).substr(at_); }
  [[nodiscard]] const std::string& file_name() const { return file_name_; }

  /// Takes what is left of the line after any blanks, "#" and all.
  std::string_view rest_of_line();
  /// Moves past the next place where `text` stands.
  void skip_past(std::string_view text);
  /// Moves past the end of this line, to binary data. From then on errors give a byte instead of a line.
  void start_bytes();
  std::string_view bytes(std::size_t size, std::string_view what);
  /// A number as this machine stores it. From then on errors give a byte instead of a line.
  template <class Number>
  Number binary(std::string_view what) {
    is_binary_ = true;
    Number value{};
    std::memcpy(&value, bytes(sizeof value, what).data(), sizeof value);
    return value;
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(file_name_, is_binary_ ? message(", byte ", at_) : message(", line ", line_), ": ", parts...);
  }
  [[noreturn]] void refuse_word(std::string_view what, std::string_view found) const;

  [[noreturn]] void refuse_end(std::string_view what) const;

 private:
  std::string text_;
  std::string file_name_;
  std::size_t at_ = 0;
  std::int64_t line_ = 1;
  bool is_binary_ = false;
  bool has_taken_line_ = false;
};

std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
std::string_view without_blanks(std::string_view text);

/// Cuts a line at each separator outside double quotes, and trims the fields.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);
/// Cuts a line at each run of blanks.
void split_words(std::string_view line, std::vector<std::string_view>& words);

}  // namespace vem
