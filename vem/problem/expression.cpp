#include "vem/problem/expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "vem/base/error.hpp"

namespace vem {
namespace {

constexpr std::size_t longest_quotation = 120;

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

using Unary = double (*)(double);
const std::vector<std::pair<std::string, Unary>>& unary_functions() {
  static const std::vector<std::pair<std::string, Unary>> functions{
      {"sin", std::sin},
      {"cos", std::cos},
      {"tan", std::tan},
      {"asin", std::asin},
      {"acos", std::acos},
      {"atan", std::atan},
      {"sinh", std::sinh},
      {"cosh", std::cosh},
      {"tanh", std::tanh},
      {"asinh", std::asinh},
      {"acosh", std::acosh},
      {"atanh", std::atanh},
      {"exp", std::exp},
      {"log", std::log},
      {"ln", std::log},
      {"log10", std::log10},
      {"log2", std::log2},
      {"sqrt", std::sqrt},
      {"cbrt", std::cbrt},
      {"abs", std::fabs},
      {"floor", std::floor},
      {"ceil", std::ceil},
      {"round", std::round},
      {"erf", std::erf},
      {"erfc", std::erfc},
      {"sign", [](double x) { return x == 0 || std::isnan(x) ? x : std::copysign(1.0, x); }}};
  return functions;
}

/// Unlike muparser's own, it does not hide a NaN.
template <bool greatest>
double extreme(const double* values, int size) {
  double result = values[0];
  for (const double value : std::span(values, size)) {
    if (std::isnan(value) || (greatest ? value > result : value < result)) result = value;
  }
  return result;
}

// muparser's own && and || cut constants down to integers, and take NaN for true. With these, NaN is unknown.
double both(double a, double b) { return a == 0 || b == 0 ? 0 : std::isnan(a) || std::isnan(b) ? NAN : 1; }
double either(double a, double b) { return std::abs(a) > 0 || std::abs(b) > 0 ? 1 : a + b; }

void define_functions(mu::Parser& parser) {
  using Binary = double (*)(double, double);
  parser.ClearFun();
  parser.ClearConst();
  parser.DefineConst("pi", std::numbers::pi);
  for (const auto& [name, function] : unary_functions()) parser.DefineFun(name, function);
  for (const auto& [name, function] :
       {std::pair<const char*, Binary>{"atan2", std::atan2}, {"pow", std::pow}, {"mod", std::fmod}}) {
    parser.DefineFun(name, function);
  }
  parser.DefineFun("min", extreme<false>);
  parser.DefineFun("max", extreme<true>);
  parser.DefineOprt("&", both, mu::prLAND, mu::oaLEFT, true);
  parser.DefineOprt("|", either, mu::prLOR, mu::oaLEFT, true);
}

/// One group("..."), from its first character up to `end`.
struct GroupCall {
  std::size_t start;
  std::size_t end;
  GroupPattern pattern;
};

/// Leaves out those that are not well formed.
std::vector<GroupCall> find_group_calls(std::string_view text) {
  constexpr std::string_view keyword = "group";
  const auto after = [&](std::size_t at) {
    return std::min(text.find_first_not_of(" \t\r\n", at + 1), text.size());
  };
  const auto is_among = [&](std::size_t at, std::string_view wanted) {
    return at < text.size() && wanted.find(text[at]) != std::string_view::npos;
  };
  std::vector<GroupCall> calls;
  for (std::size_t at = text.find(keyword); at != std::string_view::npos; at = text.find(keyword, at + 1)) {
    const std::size_t bracket = after(at + keyword.size() - 1);
    const std::size_t opening = after(bracket);
    if ((at > 0 && is_name_character(text[at - 1])) || !is_among(bracket, "(") || !is_among(opening, "\"'"))
      continue;
    const std::size_t closing = find_closing_quote(text, opening);
    if (closing == std::string_view::npos || !is_among(after(closing), ")")) continue;
    calls.push_back({at, after(closing) + 1, GroupPattern(text.substr(opening + 1, closing - opening - 1))});
    at = after(closing);
  }
  return calls;
}

std::string without_groups(std::string text) {
  for (const GroupCall& call : find_group_calls(text))
    text.replace(call.start, call.end - call.start, call.end - call.start, ' ');
  return text;
}

/// Puts a variable in the place of each group, without moving what follows, and returns their names.
std::vector<std::string> replace_groups(std::string& text) {
  const std::vector<GroupCall> calls = find_group_calls(text);
  text = without_groups(text);
  std::vector<std::string> variables;
  int number = 0;
  for (const GroupCall& call : calls) {
    while (text.find(message("_g", number)) != std::string::npos) ++number;
    variables.push_back(message("_g", number++));
    text.replace(call.start, variables.back().size(), variables.back());
  }
  return variables;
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

/// The position and nature of something that muparser would accept but that is not arithmetic.
std::pair<std::size_t, std::string> find_forbidden(const std::string& text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (std::string_view("<>!=").find(c) != std::string_view::npos && text.compare(at + 1, 1, "=") == 0) {
      ++at;
    } else if (c == '=') {
      return {at, "\"=\" assigns nothing here; compare with \"==\""};
    } else if (c == ',' && depth == 0) {
      return {at, "a comma stands outside any function; write decimals with a point"};
    } else if (c == '"' || c == '\'' ||
               (text.compare(at, 6, "group(") == 0 && (at == 0 || !is_name_character(text[at - 1])))) {
      return {at, "a group takes one name in straight quotes, as in group(\"inlet\")"};
    } else if (!is_name_character(c) &&
               std::string_view(" +-*/^().,<>&|?:").find(c) == std::string_view::npos) {
      return {at, "this character is not part of arithmetic"};
    }
  }
  return {0, ""};
}

/// Arithmetic reads 0 < x < 1 as (0 < x) < 1, which is never what was meant.
std::size_t find_chained_comparison(const std::string& text) {
  std::vector<bool> has_compared{false};
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '(') has_compared.push_back(false);
    if (c == ')' && has_compared.size() > 1) has_compared.pop_back();
    if (std::string_view("&|?:,").find(c) != std::string_view::npos) has_compared.back() = false;
    if (c != '<' && c != '>') continue;
    if (has_compared.back()) return at;
    has_compared.back() = true;
  }
  return std::string::npos;
}

[[noreturn]] void refuse(const std::string& property, const std::string& text, std::size_t position,
                         const std::string& cause, std::span<const std::string> names) {
  std::string known;
  for (const std::string& name : names) known += name + ", ";
  std::string functions;
  for (const auto& [name, function] : unary_functions()) functions += name + ", ";
  std::string quoted = text.substr(0, longest_quotation);
  std::replace_if(
      quoted.begin(), quoted.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  fail(property, " has a mistake at position ", std::min(position, text.size()) + 1, " of \"", quoted,
       text.size() > longest_quotation ? "...\": " : "\": ", cause, ". The names available are ", known,
       "pi, and the functions are ", functions, "atan2, pow, mod, min, max, group, T.");
}

std::string cause_of(const mu::Parser::exception_type& error) {
  const std::string& token = error.GetToken();
  if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN && !token.empty() && is_name_character(token[0])) {
    const std::string name(token.begin(), std::find_if_not(token.begin(), token.end(), is_name_character));
    return "the name \"" + name.substr(0, longest_quotation) +
           "\" is unknown, or is a function without brackets";
  }
  std::string cause = error.GetMsg().substr(0, longest_quotation);
  for (const char* own_position : {" found at ", " at position", " at expression position"})
    cause = cause.substr(0, cause.find(own_position));
  return cause;
}

}  // namespace

struct Expression::Parser : mu::Parser {};

Expression::Expression(const std::string& property, const std::string& text,
                       std::span<const std::string> names)
    : temperature_place_(names.size()), parser_(std::make_unique<Parser>()) {
  if (text.size() > longest_expression) {
    fail(property, " is ", text.size(), " characters long, and the limit is ", longest_expression,
         ". Compute it as an array with Calculator, and name that.");
  }
  if (is_blank(text)) fail(property, " is empty. Give it a number or an expression.");
  groups_ = groups_in(text);
  values_.resize(names.size() + 1 + groups_.size(), 0);
  used_.resize(values_.size(), false);
  std::string spelled = text;
  const std::vector<std::string> group_variables = replace_groups(spelled);
  std::string temperature_variable = "_a";
  while (temperature_variable[1] < 'z' && mentions(std::span(&spelled, 1), temperature_variable))
    ++temperature_variable[1];
  spelled = respell(replace_temperatures(spelled, temperature_variable));
  if (const auto [position, cause] = find_forbidden(spelled); !cause.empty())
    refuse(property, text, position, cause, names);
  if (const std::size_t position = find_chained_comparison(spelled); position != std::string::npos) {
    refuse(property, text, position, "comparisons cannot be chained; join them with \"&&\"", names);
  }
  may_jump_ = spelled.find_first_of("<>=?&|") != std::string::npos;
  for (const char* name : {"sign", "floor", "ceil", "round", "mod", "atan2"})
    may_jump_ |= mentions(std::span(&spelled, 1), name);
  try {
    define_functions(*parser_);
    // Of two equal names the first wins, so that no array hides a coordinate.
    for (std::size_t i = names.size(); i-- > 0;) {
      const bool is_taken = parser_->GetFunDef().contains(names[i]) || parser_->GetConst().contains(names[i]);
      if (!is_taken && spelled.find(names[i]) != std::string::npos) parser_->DefineVar(names[i], &values_[i]);
    }
    for (std::size_t i = 0; i < groups_.size(); ++i)
      parser_->DefineVar(group_variables[i], &values_[names.size() + 1 + i]);
    if (mentions_temperature(text)) parser_->DefineVar(temperature_variable, &temperature());
    parser_->SetExpr(spelled);
    parser_->Eval();
    for (const auto& [name, place] : parser_->GetUsedVar()) used_[place - values_.data()] = true;
  } catch (const mu::Parser::exception_type& error) {
    const bool is_at_group =
        std::find(group_variables.begin(), group_variables.end(), error.GetToken()) != group_variables.end();
    refuse(property, text, error.GetPos() < 0 ? text.size() : error.GetPos(),
           is_at_group                                ? "an operator is missing before this group"
           : error.GetToken() == temperature_variable ? "an operator is missing before T()"
                                                      : cause_of(error),
           names);
  }
}

Expression::Expression(Expression&&) noexcept = default;
Expression& Expression::operator=(Expression&&) noexcept = default;
Expression::~Expression() = default;

double Expression::evaluate() { return parser_->Eval(); }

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
  for (const GroupCall& call : find_group_calls(text)) patterns.push_back(call.pattern);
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

}  // namespace vem
