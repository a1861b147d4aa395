#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vem {

struct CsvRow {
  double x;
  double y;
  /// Counted from 1, as an editor or a spreadsheet shows it.
  int number;
};

/// Reads two columns of numbers as people save them: with a header, with any usual separator, with decimal
/// points or commas, and with empty rows. Throws an Error that starts with `owner` and names the row.
std::vector<CsvRow> read_two_columns(const std::string& owner, std::string_view text);

}  // namespace vem
