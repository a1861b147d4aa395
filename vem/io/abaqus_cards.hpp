#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>
#include "vem/io/deck.hpp"

namespace vem {

/// The keyword lines and the data lines of an Abaqus deck, without its comments and with its includes.
class AbaqusCards {
 public:
  explicit AbaqusCards(Deck& deck) : deck_(deck) {}

  /// Passes over any data lines. False at the end.
  bool next_keyword();
  /// In capitals, without the star and without blanks.
  [[nodiscard]] const std::string& keyword() const { return keyword_; }
  /// As the file has it, with the star.
  [[nodiscard]] const std::string& written_keyword() const { return written_; }
  /// These take a parameter's name in capitals.
  [[nodiscard]] bool has(const std::string& parameter) const { return parameters_.contains(parameter); }
  /// Empty if it is not there.
  [[nodiscard]] std::string value(const std::string& parameter) const;
  [[nodiscard]] std::string required(const std::string& parameter) const;

  /// The fields of the keyword's next data line, without empty ones at its end. False after the last.
  bool next_data(std::vector<std::string_view>& fields);
  /// Whether that line ended in a comma.
  [[nodiscard]] bool is_continued() const { return line_.ends_with(','); }

  [[nodiscard]] const Scanner& text() const { return deck_.text(); }

 private:
  /// Moves to the next line that counts, unless one is waiting.
  bool advance();
  void read_keyword_line(std::string& keyword, std::map<std::string, std::string>& parameters);

  Deck& deck_;
  std::string_view line_;
  bool is_waiting_ = false;
  /// Its includes hold loads, and often come from an earlier run.
  bool is_in_step_ = false;
  std::string keyword_;
  std::string written_;
  std::map<std::string, std::string> parameters_;
};

std::string_view without_quotes(std::string_view text);

}  // namespace vem
