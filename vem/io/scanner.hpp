#pragma once

#include <string>
#include <string_view>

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

  /// Takes what is left of the line after any blanks, "#" and all.
  std::string_view rest_of_line();
  /// Moves past the next place where `text` stands.
  void skip_past(std::string_view text);
  /// Moves past the end of this line, to binary data. From then on errors give a byte instead of a line.
  void start_bytes();
  std::string_view bytes(std::size_t size, std::string_view what);

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(file_name_, is_binary_ ? message(", byte ", at_) : message(", line ", line_), ": ", parts...);
  }
  [[noreturn]] void refuse_word(std::string_view what, std::string_view found) const;

 private:
  [[noreturn]] void refuse_end(std::string_view what) const;

  std::string text_;
  std::string file_name_;
  std::size_t at_ = 0;
  std::int64_t line_ = 1;
  bool is_binary_ = false;
};

std::string lower_case(std::string_view text);

}  // namespace vem
