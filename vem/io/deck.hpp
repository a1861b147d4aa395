#pragma once

#include <deque>
#include <filesystem>
#include <string_view>
#include <vector>
#include "vem/io/scanner.hpp"

namespace vem {

/// These throw unless it is an ordinary file that can be read.
void check_readable(const std::filesystem::path& path);
std::string read_bytes(const std::filesystem::path& path);
inline Scanner scan_file(const std::filesystem::path& path) { return {read_bytes(path), path.string()}; }

/// The lines of a file and of those that it includes. They stay valid while it lives.
class Deck {
 public:
  /// Off refuses every include.
  explicit Deck(Scanner first, bool opens_files = true);

  /// False at the end of the first file.
  bool next_line(std::string_view& line);
  /// The next lines come from this file. It is looked for beside the present one, and then beside the first.
  void include(std::string_view name);
  /// The file of the last line, for errors.
  [[nodiscard]] const Scanner& text() const { return *open_.back(); }

 private:
  [[nodiscard]] std::filesystem::path locate(std::string_view name) const;

  std::deque<Scanner> files_;
  std::vector<Scanner*> open_;
  bool opens_files_;
};

}  // namespace vem
