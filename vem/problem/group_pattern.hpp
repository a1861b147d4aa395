#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vem {

/// What stands between the quotes of group("..."). A star matches any text, and a backslash makes a star, a
/// quote or a backslash after it plain.
class GroupPattern {
 public:
  explicit GroupPattern(std::string_view written);

  [[nodiscard]] bool matches(std::string_view name) const;
  [[nodiscard]] const std::string& written() const { return written_; }
  /// How many characters must change for it to match, whatever their case.
  [[nodiscard]] std::size_t distance(std::string_view name) const;

 private:
  std::string written_;
  /// The text between the stars.
  std::vector<std::string> parts_;
};

/// The place of the quote that closes the one at `start`, or npos.
std::size_t find_closing_quote(std::string_view text, std::size_t start);

/// A name in quotes, as a pattern that matches it alone.
std::string quoted_name(std::string_view name);

}  // namespace vem
