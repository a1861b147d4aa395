#include "vem/problem/syntax.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include "vem/base/error.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem {

const std::vector<std::pair<std::string, UnaryFunction>>& unary_functions() {
  static const std::vector<std::pair<std::string, UnaryFunction>> functions{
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

namespace {

/// Recursive descent with muparser's precedence.
class TreeBuilder {
 public:
  using Kind = Syntax::Kind;

  TreeBuilder(std::string_view text, const std::map<std::string, Index>& variables,
              std::vector<Syntax::Node>& nodes)
      : text_(text), variables_(variables), nodes_(nodes) {}

  Index choice() {
    const Index condition = binary(1);
    if (!accept("?")) return condition;
    const Index if_so = choice();
    accept(":");
    return add({Kind::choice, {condition, if_so, choice()}});
  }

 private:
  struct Operator {
    std::string_view sign;
    int precedence;
    Kind kind;
    bool is_reversed = false;
  };
  static constexpr int of_powers = 6;

  bool accept(std::string_view sign) {
    text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
    if (!text_.starts_with(sign)) return false;
    text_.remove_prefix(sign.size());
    return true;
  }

  Index add(const Syntax::Node& node) {
    nodes_.push_back(node);
    return count(nodes_) - 1;
  }

  Index binary(int least_precedence) {
    static const std::array<Operator, 13> operators{{{"|", 1, Kind::either},
                                                     {"&", 2, Kind::both},
                                                     {"<=", 3, Kind::at_most},
                                                     {">=", 3, Kind::at_most, true},
                                                     {"<", 3, Kind::less},
                                                     {">", 3, Kind::less, true},
                                                     {"==", 3, Kind::equal},
                                                     {"!=", 3, Kind::unequal},
                                                     {"+", 4, Kind::sum},
                                                     {"-", 4, Kind::difference},
                                                     {"*", 5, Kind::product},
                                                     {"/", 5, Kind::quotient},
                                                     {"^", of_powers, Kind::power}}};
    for (Index left = operand();;) {
      const auto* found = std::find_if(operators.begin(), operators.end(), [&](const Operator& each) {
        return each.precedence >= least_precedence && accept(each.sign);
      });
      if (found == operators.end()) return left;
      const Index right = binary(std::min(found->precedence + 1, of_powers));
      left = add({found->kind, {found->is_reversed ? right : left, found->is_reversed ? left : right, none}});
    }
  }

  Index operand() {
    if (accept("-")) return add({Kind::negation, {binary(of_powers), none, none}});
    if (accept("+")) return binary(of_powers);
    if (accept("(")) {
      const Index inside = choice();
      accept(")");
      return inside;
    }
    if (text_.find_first_of("0123456789.") == 0) {
      double number = 0;
      text_.remove_prefix(std::from_chars(text_.data(), text_.data() + text_.size(), number).ptr -
                          text_.data());
      return add({.number = number});
    }
    const std::string name(text_.begin(), std::find_if_not(text_.begin(), text_.end(), is_name_character));
    text_.remove_prefix(name.size());
    if (accept("(")) return call(name);
    if (name == "pi") return add({.number = std::numbers::pi});
    if (!variables_.contains(name))
      fail("An expression cannot be followed in time at \"", name, text_.substr(0, 20),
           "\". Write it with more brackets.");
    return add({.kind = Kind::variable, .place = variables_.at(name)});
  }

  Index call(const std::string& name) {
    static const std::map<std::string, Kind> of_two{{"atan2", Kind::atan2},
                                                    {"pow", Kind::power},
                                                    {"mod", Kind::mod},
                                                    {"min", Kind::min},
                                                    {"max", Kind::max}};
    Index result = choice();
    if (name == "table") {
      const auto table = static_cast<Index>(nodes_[result].number);
      accept(",");
      result = add({.kind = Kind::table, .operands = {choice(), none, none}, .place = table});
    } else if (of_two.contains(name)) {
      while (accept(",")) result = add({of_two.at(name), {result, choice(), none}});
    } else {
      const auto& functions = unary_functions();
      const auto found = std::find_if(functions.begin(), functions.end(),
                                      [&](const auto& each) { return each.first == name; });
      result = add({.kind = Kind::function,
                    .operands = {result, none, none},
                    .place = static_cast<Index>(found - functions.begin())});
    }
    accept(")");
    return result;
  }

  std::string_view text_;
  const std::map<std::string, Index>& variables_;
  std::vector<Syntax::Node>& nodes_;
};

}  // namespace

Syntax::Syntax(std::string_view text, const std::map<std::string, Index>& variables,
               std::vector<Table> own_tables)
    : tables(std::move(own_tables)) {
  TreeBuilder(text, variables, nodes).choice();
}

}  // namespace vem
