#include "vem/problem/csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include "vem/base/error.hpp"
#include "vem/base/lists.hpp"

namespace vem {
namespace {

constexpr std::string_view digits = "0123456789";

std::string with_plain_characters(std::string_view text) {
  // A byte-order mark, three kinds of space, a minus sign and a dash.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> replacements{{{"\xEF\xBB\xBF", ""},
                                                                                       {"\xC2\xA0", " "},
                                                                                       {"\xE2\x80\xAF", " "},
                                                                                       {"\xE2\x80\x89", " "},
                                                                                       {"\xE2\x88\x92", "-"},
                                                                                       {"\xE2\x80\x93", "-"},
                                                                                       {"\r\n", "\n"}}};
  std::string plain;
  while (!text.empty()) {
    const auto* found = std::find_if(replacements.begin(), replacements.end(),
                                     [&](const auto& pair) { return text.starts_with(pair.first); });
    plain += found != replacements.end() ? found->second : text[0] == '\r' ? "\n" : text.substr(0, 1);
    text.remove_prefix(found == replacements.end() ? 1 : found->first.size());
  }
  return plain;
}

/// Without quotes and blanks, and without empty cells at either end.
std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (const char c : line) {
    if (c == '"') {
      is_quoted = !is_quoted;
    } else if (c == separator && !is_quoted) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells)
    cell.erase(cell.find_last_not_of(" \t") + 1).erase(0, cell.find_first_not_of(" \t"));
  if (separator == ' ' || separator == '\t') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  cells.erase(cells.begin(), std::find_if(cells.begin(), cells.end(),
                                          [](const std::string& cell) { return !cell.empty(); }));
  return cells;
}

/// With this decimal mark. Any other mark must part groups of three digits.
std::optional<double> number_in(std::string_view cell, char decimal_mark) {
  if (cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t first = cell.starts_with('-') ? 1 : 0;
  std::string plain;
  bool is_whole_part = true;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const char c = cell[at];
    if (c != decimal_mark && std::string_view(".,' ").find(c) != std::string_view::npos) {
      const std::size_t group = std::min(cell.find_first_not_of(digits, at + 1), cell.size()) - at - 1;
      if (!is_whole_part || group != 3 || at == first || cell[first] == '0' ||
          (plain.size() == at && at > first + 3))
        return {};
      continue;
    }
    is_whole_part &= at < first || digits.find(c) != std::string_view::npos;
    plain += c == decimal_mark ? '.' : c;
  }
  double value = 0;
  const auto [end, fault] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  return fault == std::errc() && end == plain.data() + plain.size() && std::isfinite(value)
             ? std::optional(value)
             : std::nullopt;
}

bool is_number(const std::string& cell) { return number_in(cell, '.') || number_in(cell, ','); }

/// The one that gives the most rows of two numbers.
char separator_of(std::span<const std::string_view> lines) {
  constexpr std::size_t most_tried = 200;
  std::pair<int, char> best{0, ','};
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    int score = 0;
    for (const std::string_view line : lines.first(std::min(most_tried, lines.size()))) {
      const std::vector<std::string> cells = cells_of(line, separator);
      if (cells.size() > 1 && is_number(cells[0])) score += cells.size() == 2 && is_number(cells[1]) ? 3 : 1;
    }
    if (score > best.first) best = {score, separator};
  }
  return best.second;
}

struct CsvCell {
  std::string text;
  int row;
};

/// 1.500 and 1,500 say nothing of it, so they go by the other cells, or else by custom.
char decimal_mark_of(const std::string& owner, std::span<const CsvCell> cells, char separator) {
  const CsvCell* certain = nullptr;
  std::vector<const CsvCell*> doubtful;
  bool has_thousands = false;
  for (const CsvCell& cell : cells) {
    const std::optional<double> by_point = number_in(cell.text, '.');
    const std::optional<double> by_comma = number_in(cell.text, ',');
    if (by_point == by_comma) continue;
    if (by_point && by_comma) {
      doubtful.push_back(&cell);
      continue;
    }
    if (certain == nullptr) certain = &cell;
    has_thousands |=
        std::count_if(cell.text.begin(), cell.text.end(), [](char c) { return c == '.' || c == ','; }) > 1;
    if (by_point.has_value() != number_in(certain->text, '.').has_value())
      fail(owner, " has ", certain->text, " in row ", certain->row, " and ", cell.text, " in row ", cell.row,
           ". Write all decimals with a point, or all with a comma.");
  }
  const char mark =
      (certain != nullptr ? number_in(certain->text, '.').has_value() : separator != ';') ? '.' : ',';
  for (const CsvCell* cell : doubtful) {
    if (has_thousands || cell->text.find(mark) != std::string::npos) continue;
    fail(owner, " has ", cell->text, " in row ", cell->row,
         ", which may be a decimal or thousands. Write it without a mark for thousands, or with one decimal "
         "more.");
  }
  return mark;
}

}  // namespace

std::vector<CsvRow> read_two_columns(const std::string& owner, std::string_view text) {
  const std::string plain = with_plain_characters(text);
  std::vector<std::string_view> lines;
  for (std::size_t start = 0, end = 0; start < plain.size(); start = end + 1) {
    end = std::min(plain.find('\n', start), plain.size());
    const std::string_view line = std::string_view(plain).substr(start, end - start);
    lines.push_back(line.substr(0, line.find('#')));
  }
  const char separator = separator_of(lines);
  std::vector<CsvCell> numbers;
  for (int row = 1; row <= count(lines); ++row) {
    const std::vector<std::string> cells = cells_of(lines[row - 1], separator);
    // Titles stand above the first numbers. With spaces between the columns, they may hold numbers as words.
    const bool is_title =
        numbers.empty() && !cells.empty() && !is_number(cells[0]) &&
        (cells.size() != 2 || !is_number(cells[1]) || cells[0].find_first_of(digits) == std::string::npos);
    if (cells.empty() || is_title) continue;
    if (cells.size() != 2 || !is_number(cells[0]) || !is_number(cells[1])) {
      constexpr std::size_t longest_quotation = 60;
      fail(owner, " has \"", lines[row - 1].substr(0, longest_quotation), "\" in row ", row,
           ", but takes two numbers in each.",
           cells.size() > 2 && separator == ',' ? " With decimal commas, put a semicolon between them." : "");
    }
    numbers.insert(numbers.end(), {{cells[0], row}, {cells[1], row}});
  }
  if (numbers.empty()) fail(owner, " has no row of two numbers.");
  const char mark = decimal_mark_of(owner, numbers, separator);
  std::vector<CsvRow> rows;
  for (std::size_t i = 0; i < numbers.size(); i += 2)
    rows.push_back({number_in(numbers[i].text, mark).value_or(NAN),
                    number_in(numbers[i + 1].text, mark).value_or(NAN), numbers[i].row});
  return rows;
}

}  // namespace vem
