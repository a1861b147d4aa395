#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>
#include "vem/io/deck.hpp"

namespace vem {

/// The cards of Nastran's bulk data, with their continuations and includes, in fields of any width.
class NastranCards {
 public:
  /// `on_comment` gets each line that starts with a $, after the cards above it have been taken.
  NastranCards(Deck& deck, std::function<void(std::string_view)> on_comment);

  /// False at the end.
  bool next();
  /// In capitals, without the star of large fields.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Data fields count from 0, and go on through the continuations. Those beyond the last are blank.
  [[nodiscard]] int size() const { return count(fields_); }
  [[nodiscard]] std::string_view field(int place) const {
    return place < size() ? fields_[place] : std::string_view();
  }
  /// A blank field is 0.
  [[nodiscard]] std::int64_t integer(int place, std::string_view what) const;
  [[nodiscard]] double real(int place) const;
  [[nodiscard]] Vec3 point(int first) const { return {real(first), real(first + 1), real(first + 2)}; }
  /// Throws if a continuation bore the mark of another card.
  void check_continuations() const;

  [[nodiscard]] const Scanner& text() const { return deck_.text(); }

 private:
  bool advance();
  void read_include(std::string_view rest);
  /// Appends the line's data fields, and returns its first field.
  std::string_view take_fields();

  Deck& deck_;
  std::function<void(std::string_view)> on_comment_;
  std::vector<std::string_view> comments_;
  std::string_view line_;

  bool is_before_bulk_;
  std::string name_;
  std::vector<std::string_view> fields_;
  std::vector<std::string_view> scratch_;
  /// The last field of the last line.
  std::string_view mark_;
  bool has_stray_continuation_ = false;
  /// Lines whose tabs have been turned into blanks.
  std::deque<std::string> expanded_;
};

}  // namespace vem
