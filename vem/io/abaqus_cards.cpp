#include "vem/io/abaqus_cards.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace vem {
namespace {

std::string as_keyword(std::string_view text) {
  std::string word = upper_case(text);
  std::erase_if(word, [](char c) { return c == ' ' || c == '\t' || c == '*'; });
  return word;
}

}  // namespace

std::string_view without_quotes(std::string_view text) {
  return text.size() > 1 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2)
                                                                      : text;
}

void AbaqusCards::read_keyword_line(std::string& keyword, std::map<std::string, std::string>& parameters) {
  std::vector<std::string_view> fields;
  split_fields(line_, ',', fields);
  keyword = as_keyword(fields[0]);
  parameters.clear();
  for (fields.erase(fields.begin());; split_fields(line_, ',', fields)) {
    for (const std::string_view field : fields) {
      const std::size_t sign = std::min(field.find('='), field.size());
      parameters[as_keyword(field.substr(0, sign))] =
          without_quotes(without_blanks(field.substr(std::min(sign + 1, field.size()))));
    }
    if (keyword == "INCLUDE" || !is_continued() || !advance()) return;
    // Many decks end a keyword line with a comma, and go on with its data.
    is_waiting_ = line_.starts_with('*') ||
                  (line_.find('=') == std::string_view::npos && !as_keyword(line_).starts_with("GEN"));
    if (is_waiting_) return;
  }
}

bool AbaqusCards::advance() {
  if (std::exchange(is_waiting_, false)) return true;
  while (deck_.next_line(line_)) {
    line_ = without_blanks(line_);
    if (line_.empty() || line_.starts_with("**")) continue;
    if (!line_.starts_with('*') || as_keyword(line_.substr(0, line_.find(','))) != "INCLUDE") return true;
    std::string keyword;
    std::map<std::string, std::string> parameters;
    read_keyword_line(keyword, parameters);
    if (!is_in_step_) deck_.include(parameters["INPUT"]);
  }
  return false;
}

bool AbaqusCards::next_keyword() {
  while (advance()) {
    if (!line_.starts_with('*')) continue;
    written_ = upper_case(without_blanks(line_.substr(0, line_.find(','))));
    read_keyword_line(keyword_, parameters_);
    is_in_step_ = keyword_ == "STEP" || (is_in_step_ && keyword_ != "ENDSTEP");
    if (has("INPUT") && (keyword_ == "NODE" || keyword_ == "ELEMENT")) deck_.include(value("INPUT"));
    return true;
  }
  return false;
}

std::string AbaqusCards::value(const std::string& parameter) const {
  return has(parameter) ? parameters_.at(parameter) : "";
}

std::string AbaqusCards::required(const std::string& parameter) const {
  if (value(parameter).empty()) text().refuse(written_, " lacks its parameter ", parameter, ".");
  return value(parameter);
}

bool AbaqusCards::next_data(std::vector<std::string_view>& fields) {
  while (advance()) {
    is_waiting_ = line_.starts_with('*');
    if (is_waiting_) return false;
    split_fields(line_, ',', fields);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    if (!fields.empty()) return true;
  }
  return false;
}

}  // namespace vem
