#pragma once

#include <cstdint>
#include <limits>
#include <string_view>

#include "vem/io/scanner.hpp"

namespace vem {

/// Reads the numbers of a Gmsh file, which come in the same order as text and as bytes.
class GmshValues {
 public:
  /// Reads the section $MeshFormat, but for its last line.
  explicit GmshValues(Scanner& text);

  [[nodiscard]] bool is_version_two() const { return is_version_two_; }
  [[nodiscard]] bool is_binary() const { return is_binary_; }
  /// Moves from a line of text to the numbers that follow it.
  void start();

  /// From `low` up to and including `high`.
  int integer(std::string_view what, int low = -greatest, int high = greatest);
  /// The number of a node or an element.
  std::int64_t tag(std::string_view what);
  /// A number of items, which must fit in the rest of the file at `least_values` values each.
  Index item_count(std::string_view what, int least_values);
  double real(std::string_view what);
  Vec3 point();

 private:
  static constexpr int greatest = std::numeric_limits<int>::max();

  template <class Number>
  Number from_bytes(std::string_view what);
  std::int64_t whole(std::string_view what, bool is_wide, std::int64_t low, std::int64_t high);

  Scanner& text_;
  bool is_version_two_ = false;
  bool is_binary_ = false;
  bool is_swapped_ = false;
  bool has_wide_tags_ = false;
};

}  // namespace vem
