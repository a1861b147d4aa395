#include "vem/problem/expression_text.hpp"

#include <algorithm>
#include <utility>
#include "vem/base/error.hpp"

namespace vem {

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

namespace {

/// The start of a call whose first argument is in quotes.
struct QuotedCall {
  std::size_t start;
  std::size_t opening;
  std::size_t closing;
  /// Past the bracket or comma that follows.
  std::size_t end;
};

std::size_t next_mark(std::string_view text, std::size_t at) {
  return std::min(text.find_first_not_of(" \t\r\n", at + 1), text.size());
}

/// Leaves out those that are not well formed.
std::vector<QuotedCall> find_calls(std::string_view text, std::string_view keyword, std::string_view ending) {
  const auto is_among = [&](std::size_t at, std::string_view wanted) {
    return at < text.size() && wanted.find(text[at]) != std::string_view::npos;
  };
  std::vector<QuotedCall> calls;
  for (std::size_t at = text.find(keyword); at != std::string_view::npos; at = text.find(keyword, at + 1)) {
    const std::size_t bracket = next_mark(text, at + keyword.size() - 1);
    const std::size_t opening = next_mark(text, bracket);
    if ((at > 0 && is_name_character(text[at - 1])) || !is_among(bracket, "(") || !is_among(opening, "\"'"))
      continue;
    const std::size_t closing = find_closing_quote(text, opening);
    if (closing == std::string_view::npos || !is_among(next_mark(text, closing), ending)) continue;
    calls.push_back({at, opening, closing, next_mark(text, closing) + 1});
    at = next_mark(text, closing);
  }
  return calls;
}

std::vector<QuotedCall> group_calls(std::string_view text) { return find_calls(text, "group", ")"); }
std::vector<QuotedCall> table_calls(std::string_view text) { return find_calls(text, "table", ","); }

std::string_view quoted_in(std::string_view text, const QuotedCall& call) {
  return text.substr(call.opening + 1, call.closing - call.opening - 1);
}

std::string table_name(std::string_view text, const QuotedCall& call) {
  std::string name;
  for (std::size_t at = call.opening + 1; at < call.closing; ++at) {
    if (text[at] == '\\' && std::string_view("\"'\\").find(text[at + 1]) != std::string_view::npos) ++at;
    name += text[at];
  }
  return name;
}

/// Writes over the characters from `start` up to `end`, and fills up with spaces.
void overwrite(std::string& text, std::size_t start, std::size_t end, std::string with) {
  with.resize(end - start, ' ');
  std::copy(with.begin(), with.end(), text.begin() + static_cast<std::ptrdiff_t>(start));
}

/// Without the groups, and without the names of tables.
std::string without_groups(std::string text) {
  for (const QuotedCall& call : group_calls(text)) overwrite(text, call.start, call.end, "");
  for (const QuotedCall& call : table_calls(text)) overwrite(text, call.opening, call.closing + 1, "");
  return text;
}

/// Puts the variable, of up to three characters, in the place of each T(), without moving what follows.
std::string replace_temperatures(std::string text, const std::string& variable) {
  const auto after = [&](std::size_t at) {
    return std::min(text.find_first_not_of(" \t\r\n", at + 1), text.size());
  };
  for (std::size_t at = text.find('T'); at != std::string::npos; at = text.find('T', at + 1)) {
    if ((at > 0 && is_name_character(text[at - 1])) || text[after(at)] != '(') continue;
    const std::size_t closing = after(after(at));
    if (text[closing] != ')') continue;
    text.replace(at, closing + 1 - at, variable + std::string(closing + 1 - at - variable.size(), ' '));
  }
  return text;
}

/// Accepts Python's spellings and a space before a bracket, without moving what follows.
std::string respell(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.compare(at, 2, "**") == 0) text.replace(at, 2, "^ ");
    if (text.compare(at, 2, "&&") == 0 || text.compare(at, 2, "||") == 0) text[at + 1] = ' ';
    if (!is_name_character(text[at])) continue;
    const std::size_t start = at;
    while (at + 1 < text.size() && is_name_character(text[at + 1])) ++at;
    const std::string word = text.substr(start, at + 1 - start);
    const std::size_t next = text.find_first_not_of(' ', at + 1);
    if (word == "and" || word == "or") {
      text.replace(start, word.size(), word == "and" ? "&  " : "| ");
    } else if (next != std::string::npos && text[next] == '(') {
      std::swap(text[at + 1], text[next]);
    }
  }
  return text;
}

}  // namespace

Spelling::Spelling(std::string written) {
  text = without_groups(written);
  int number = 0;
  for (const QuotedCall& call : group_calls(written)) {
    while (text.find(message("_g", number)) != std::string::npos) ++number;
    group_variables.push_back(message("_g", number++));
    overwrite(text, call.start, call.end, group_variables.back());
    overwrite(written, call.start, call.end, "");
  }
  for (const QuotedCall& call : table_calls(written)) {
    const auto place = std::find(tables.begin(), tables.end(), table_name(written, call)) - tables.begin();
    if (place == std::ssize(tables)) tables.push_back(table_name(written, call));
    overwrite(text, call.opening, call.closing + 1, message(place));
    overwrite(written, call.start, call.end, "");
  }
  for (std::size_t at = written.find("table"); at != std::string::npos; at = written.find("table", at + 1)) {
    if ((at == 0 || !is_name_character(written[at - 1])) && written[next_mark(written, at + 4)] == '(')
      malformed_table = std::min(malformed_table, at);
  }
  while (temperature_variable[1] < 'z' && mentions(std::span(&text, 1), temperature_variable))
    ++temperature_variable[1];
  text = respell(replace_temperatures(text, temperature_variable));
}

std::string identifier(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return !is_name_character(c); }, '_');
  return name.empty() || (name[0] >= '0' && name[0] <= '9') ? "_" + name : name;
}

bool is_blank(const std::string& text) { return text.find_first_not_of(" \t\r\n") == std::string::npos; }

std::string trimmed(std::string text) {
  text.erase(text.find_last_not_of(' ') + 1);
  return text.erase(0, text.find_first_not_of(' '));
}

std::vector<GroupPattern> groups_in(const std::string& text) {
  std::vector<GroupPattern> patterns;
  for (const QuotedCall& call : group_calls(text)) patterns.emplace_back(quoted_in(text, call));
  return patterns;
}

bool mentions_temperature(const std::string& text) {
  const std::string plain = without_groups(text);
  return replace_temperatures(plain, "") != plain;
}

Comparison comparison_of(const std::string& text, std::string_view name) {
  std::string plain = message('(', respell(without_groups(text)), ')');
  std::erase(plain, ' ');
  const auto is_among = [](char c, std::string_view set) { return set.find(c) != std::string_view::npos; };
  Comparison strictest = Comparison::none_at_all;
  for (std::size_t at = plain.find(name); at != std::string::npos; at = plain.find(name, at + 1)) {
    const std::string_view before = std::string_view(plain).substr(0, at);
    const std::string_view after = std::string_view(plain).substr(at + name.size());
    const bool opens = is_among(before.back(), "(,?:&|");
    const bool closes = is_among(after[0], "),?:&|");
    const bool is_condition = opens && closes && (is_among(after[0], "?&|") || is_among(before.back(), "&|"));
    if (is_condition || (opens && is_among(after[0], "=!")) ||
        (closes && (before.ends_with("==") || before.ends_with("!="))))
      return Comparison::equality;
    if ((opens && is_among(after[0], "<>")) || (closes && is_among(before.back(), "<>=")))
      strictest = Comparison::order;
  }
  return strictest;
}

bool mentions(std::span<const std::string> texts, std::string_view name) {
  for (const std::string& written : texts) {
    const std::string text = replace_temperatures(without_groups(written), "");
    for (auto word = text.begin(); word != text.end();) {
      const auto end = std::find_if_not(word, text.end(), is_name_character);
      if (std::string_view(word, end) == name) return true;
      word = std::find_if(end, text.end(), is_name_character);
    }
  }
  return false;
}

bool mentions_table(std::span<const std::string> texts, std::string_view name) {
  for (const std::string& text : texts) {
    for (const QuotedCall& call : table_calls(text)) {
      if (table_name(text, call) == name) return true;
    }
  }
  return false;
}

}  // namespace vem
