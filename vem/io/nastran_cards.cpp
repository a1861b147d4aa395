#include "vem/io/nastran_cards.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace vem {
namespace {

constexpr std::size_t small_field = 8;
constexpr std::size_t data_columns = 64;

bool starts_in_any_case(std::string_view text, std::string_view capitals) {
  return !text.empty() && (text[0] | ' ') == (capitals[0] | ' ') &&
         upper_case(text.substr(0, capitals.size())) == capitals;
}

bool begins_bulk(std::string_view line) {
  return starts_in_any_case(without_blanks(line), "BEGIN") &&
         upper_case(line).find("BULK") != std::string::npos;
}

/// Whether the next line that is no comment goes on with the card. Looking ahead keeps errors at the card's
/// own lines.
bool is_continued(std::string_view rest) {
  while (!rest.empty()) {
    const auto end = std::find_if(rest.begin(), rest.end(), [](char c) { return c == '\n' || c == '\r'; });
    const std::string_view line = rest.substr(0, end - rest.begin());
    const std::string_view start = without_blanks(line);
    if (!start.empty() && !start.starts_with('$')) {
      return start.starts_with('+') || start.starts_with('*') || start.starts_with(',') ||
             line.starts_with('\t') ||
             (without_blanks(line.substr(0, small_field)).empty() && !starts_in_any_case(start, "INCLUDE"));
    }
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  return false;
}

/// Bulk data alone has no such line. It stands near the top.
bool has_begin_bulk(std::string_view text) {
  constexpr std::size_t enough = 1 << 22;
  Scanner lines(std::string(text.substr(0, enough)), "");
  for (std::string_view line; lines.next_line(line);) {
    if (begins_bulk(line)) return true;
  }
  return false;
}

}  // namespace

NastranCards::NastranCards(Deck& deck, std::function<void(std::string_view)> on_comment)
    : deck_(deck), on_comment_(std::move(on_comment)), is_before_bulk_(has_begin_bulk(deck.text().rest())) {}

void NastranCards::read_include(std::string_view rest) {
  std::string name(without_blanks(rest));
  const char quote = name.starts_with('"') ? '"' : '\'';
  // A long name goes on over several lines.
  for (std::string_view more; name.starts_with(quote) && name.find(quote, 1) == std::string::npos;) {
    constexpr std::size_t longest = 4096;
    if (name.size() > longest || !deck_.next_line(more))
      text().refuse("the name of an included file lacks its closing quote.");
    name += without_blanks(more);
  }
  deck_.include(name.starts_with(quote) ? name.substr(1, name.find(quote, 1) - 1) : name);
}

bool NastranCards::advance() {
  while (deck_.next_line(line_)) {
    const std::string_view start = without_blanks(line_);
    if (start.starts_with('$')) comments_.push_back(start);
    if (start.empty() || start.starts_with('$') || start.starts_with("//") || start.starts_with('#'))
      continue;
    if (begins_bulk(start) || is_before_bulk_) {
      is_before_bulk_ = !begins_bulk(start);
    } else if (starts_in_any_case(start, "INCLUDE")) {
      read_include(start.substr(std::string_view("INCLUDE").size()));
    } else {
      line_ = line_.substr(0, line_.find('$'));
      return true;
    }
  }
  return false;
}

std::string_view NastranCards::take_fields() {
  std::string_view line = line_;
  const bool is_free = line.substr(0, small_field + data_columns).find(',') != std::string_view::npos;
  if (!is_free && line.find('\t') != std::string_view::npos) {
    std::string& spaced = expanded_.emplace_back();
    for (const char c : line)
      spaced.append(c == '\t' ? small_field - spaced.size() % small_field : 1, c == '\t' ? ' ' : c);
    line = spaced;
  }
  const auto columns = [&](std::size_t from, std::size_t width) {
    return without_blanks(line.substr(std::min(from, line.size()), width));
  };
  if (is_free) split_fields(line, ',', scratch_);
  const std::string_view first = is_free ? scratch_[0] : columns(0, small_field);
  const std::size_t width = first.starts_with('*') || first.ends_with('*') ? 2 * small_field : small_field;
  const std::size_t usual = data_columns / width;
  if (!is_free) {
    for (std::size_t i = 0; i < usual; ++i) fields_.push_back(columns(small_field + i * width, width));
    mark_ = columns(small_field + data_columns, small_field);
    return first;
  }
  // A line of free fields may run on, without marks.
  const bool has_mark =
      scratch_.size() > 1 && scratch_.size() <= usual + 2 &&
      (scratch_.back().empty() || scratch_.back().starts_with('*') ||
       (scratch_.back().starts_with('+') &&
        (scratch_.size() == usual + 2 || scratch_.back().find_first_of("0123456789.") != 1)));
  mark_ = has_mark ? scratch_.back() : "";
  const std::size_t given = scratch_.size() - (has_mark ? 2 : 1);
  for (std::size_t i = 0; i < std::max(usual, given); ++i)
    fields_.push_back(i < given ? scratch_[i + 1] : "");
  return first;
}

bool NastranCards::next() {
  fields_.clear();
  expanded_.clear();
  const bool has_card = advance();
  for (const std::string_view comment : std::exchange(comments_, {})) on_comment_(comment);
  if (!has_card) return false;
  name_ = upper_case(take_fields());
  name_.resize(std::min(name_.find_first_of(" *"), name_.size()));
  has_stray_continuation_ = false;
  while (name_ != "ENDDATA" && is_continued(text().rest()) && advance()) {
    const std::string_view mark = mark_;
    const std::string_view first = take_fields();
    has_stray_continuation_ |=
        mark.size() > 1 && first.size() > 1 && upper_case(mark.substr(1)) != upper_case(first.substr(1));
  }
  return name_ != "ENDDATA";
}

void NastranCards::check_continuations() const {
  if (has_stray_continuation_)
    text().refuse("a continuation does not follow its own card. Export the deck unsorted.");
}

std::int64_t NastranCards::integer(int place, std::string_view what) const {
  return field(place).empty() ? 0 : text().to_integer(field(place), what);
}

double NastranCards::real(int place) const {
  const std::string_view word = field(place);
  if (word.empty()) return 0;
  // Nastran may leave out the E, as in 1.5-3.
  const std::size_t sign = word.find_last_of("+-");
  if (sign == std::string_view::npos || sign == 0 ||
      std::string_view("eEdD").find(word[sign - 1]) != std::string_view::npos)
    return text().to_real(word, "a number");
  return text().to_real(std::string(word).insert(sign, "e"), "a number");
}

}  // namespace vem
