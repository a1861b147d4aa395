#include "vem/problem/expression.hpp"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <optional>
#include "vem/base/error.hpp"
#include "vem/problem/formula.hpp"

namespace vem {
namespace {

constexpr std::size_t longest_quotation = 120;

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
       "pi, and the functions are ", functions, "atan2, pow, mod, min, max, group, table, T.");
}

const Table& find_table(const std::string& property, const std::string& name, std::span<const Table> tables) {
  std::string known;
  for (const Table& table : tables) {
    if (table.name() == name) return table;
    known += message(known.empty() ? "" : ", ", '"', table.name(), '"');
  }
  fail(property, " asks for the table \"", name, "\", but Tables has ",
       known.empty() ? "none" : "only " + known, ".");
}

std::string cause_of(const mu::Parser::exception_type& error) {
  const std::string& token = error.GetToken();
  if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN && !token.empty() && is_name_character(token[0])) {
    const std::string name(token.begin(), std::find_if_not(token.begin(), token.end(), is_name_character));
    const std::string quoted = '"' + name.substr(0, longest_quotation) + '"';
    return "the name " + quoted +
           " is unknown, or is a function without brackets. For a named part or surface, write group(" +
           quoted + ")";
  }
  std::string cause = error.GetMsg().substr(0, longest_quotation);
  for (const char* own_position : {" found at ", " at position", " at expression position"})
    cause = cause.substr(0, cause.find(own_position));
  return cause;
}

}  // namespace

struct Expression::Parser : mu::Parser {
  /// muparser's functions take numbers only, so table() finds the tables through this.
  static inline thread_local Parser* evaluating = nullptr;

  static double look_up(double which, double x) {
    const auto place = static_cast<std::size_t>(which);
    return evaluating->tables[place](x, evaluating->hints[place]);
  }

  std::string text;
  std::vector<Table> tables;
  std::vector<Index> hints;
  /// Made on first use.
  std::shared_ptr<const Syntax> syntax;
  std::optional<Formula> formula;
  bool has_tried_formula = false;
};

Expression::Expression(const std::string& property, const std::string& text,
                       std::span<const std::string> names, std::span<const Table> tables)
    : temperature_place_(names.size()), parser_(std::make_unique<Parser>()) {
  if (text.size() > longest_expression) {
    fail(property, " is ", text.size(), " characters long, and the limit is ", longest_expression,
         ". Compute it as an array with Calculator, and name that.");
  }
  if (is_blank(text)) fail(property, " is empty. Give it a number or an expression.");
  groups_ = groups_in(text);
  values_.resize(names.size() + 1 + groups_.size(), 0);
  used_.resize(values_.size(), false);
  const auto [spelled, group_variables, temperature_variable, table_names, malformed_table] = Spelling(text);
  if (malformed_table != std::string::npos)
    refuse(property, text, malformed_table,
           "a table takes its name in straight quotes and a number, as in table(\"load\", t)", names);
  for (const std::string& name : table_names) parser_->tables.push_back(find_table(property, name, tables));
  parser_->hints.resize(table_names.size());
  parser_->text = spelled;
  if (const auto [position, cause] = find_forbidden(spelled); !cause.empty())
    refuse(property, text, position, cause, names);
  if (const std::size_t position = find_chained_comparison(spelled); position != std::string::npos) {
    refuse(property, text, position, "comparisons cannot be chained; join them with \"&&\"", names);
  }
  may_jump_ = spelled.find_first_of("<>=?&|") != std::string::npos;
  for (const char* name : {"sign", "floor", "ceil", "round", "mod", "atan2"})
    may_jump_ |= mentions(std::span(&spelled, 1), name);
  for (const Table& table : parser_->tables) may_jump_ |= table.has_steps_within(-HUGE_VAL, HUGE_VAL);
  try {
    define_functions(*parser_);
    if (!table_names.empty()) parser_->DefineFun("table", Parser::look_up, false);
    // Of two equal names the first wins, so that no array hides a coordinate.
    for (std::size_t i = names.size(); i-- > 0;) {
      const bool is_taken = parser_->GetFunDef().contains(names[i]) || parser_->GetConst().contains(names[i]);
      if (!is_taken && spelled.find(names[i]) != std::string::npos) parser_->DefineVar(names[i], &values_[i]);
    }
    for (std::size_t i = 0; i < groups_.size(); ++i)
      parser_->DefineVar(group_variables[i], &values_[names.size() + 1 + i]);
    if (mentions_temperature(text)) parser_->DefineVar(temperature_variable, &temperature());
    parser_->SetExpr(spelled);
    evaluate();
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

bool Expression::uses_tables() const { return !parser_->tables.empty(); }

double Expression::evaluate() {
  if (!parser_->tables.empty()) Parser::evaluating = parser_.get();
  return parser_->Eval();
}

std::vector<double> Expression::used_values() const {
  std::vector<double> values = values_;
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = used_[i] && !std::isnan(values[i]) ? values[i] : 0;
  return values;
}

const std::shared_ptr<const Syntax>& Expression::syntax() {
  if (!parser_->syntax) {
    std::map<std::string, Index> variables;
    for (const auto& [variable, place] : parser_->GetVar())
      variables[variable] = static_cast<Index>(place - values_.data());
    parser_->syntax = std::make_shared<const Syntax>(parser_->text, variables, parser_->tables);
  }
  return parser_->syntax;
}

Curve Expression::curve_of(std::size_t name) { return {syntax(), static_cast<Index>(name), values_}; }

std::span<const double> Expression::evaluate(std::span<const Vec3> points) {
  std::optional<Formula>& formula = parser_->formula;
  if (!std::exchange(parser_->has_tried_formula, true) && !may_jump_ && Formula::can_take(*syntax()))
    formula.emplace(syntax());
  return formula ? formula->evaluate(points, values_) : std::span<const double>();
}

}  // namespace vem
