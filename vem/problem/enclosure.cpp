#include "vem/problem/enclosure.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

namespace vem {
namespace {

using NodeKind = Syntax::Kind;

constexpr Enclosure anything{-HUGE_VAL, HUGE_VAL, false, false, true};
constexpr Enclosure undecided{0, 1, true};
// A function is resolved by a few samples while its argument, or the logarithm of a divisor, changes by less
// than the first. One that changes by less than the second does nothing.
constexpr double gentle_change = 3;
constexpr double no_change = 1e-14;

Enclosure hull(std::initializer_list<double> values) {
  if (std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); }))
    return anything;
  return {std::min(values), std::max(values)};
}

bool has_zero(const Enclosure& a) { return a.low <= 0 && a.high >= 0; }
bool is_zero(const Enclosure& a) { return a.low == 0 && a.high == 0; }
double log_ratio(const Enclosure& a) { return has_zero(a) ? HUGE_VAL : std::abs(std::log(a.high / a.low)); }

/// Whether the interval holds `phase` plus a multiple of the period.
bool holds_phase(const Enclosure& a, double phase, double period) {
  return std::floor((a.high - phase) / period) >= std::ceil((a.low - phase) / period);
}

Enclosure decided(bool always, bool never) {
  return always ? Enclosure{1, 1} : never ? Enclosure{0, 0} : undecided;
}

Enclosure enclose_function(const std::string& name, UnaryFunction function, const Enclosure& a) {
  constexpr double pi = std::numbers::pi;
  Enclosure result = hull({function(a.low), function(a.high)});
  if (name == "sin" || name == "cos") {
    const double crest = name == "sin" ? pi / 2 : 0;
    if (holds_phase(a, crest, 2 * pi)) result.high = 1;
    if (holds_phase(a, crest + pi, 2 * pi)) result.low = -1;
  }
  if (name == "tan" && holds_phase(a, pi / 2, pi)) return anything;
  if ((name == "abs" || name == "cosh") && has_zero(a)) result.low = function(0);
  if (name == "abs") {
    result.has_kinks = a.low < 0 && a.high > 0;
  } else if (name == "floor" || name == "ceil" || name == "round" || name == "sign") {
    result.jumps = true;
  } else if (name.starts_with("l") || name.ends_with("rt") || (name.starts_with("a") && !has_zero(a))) {
    // Logarithms, roots and inverse functions have no scale of their own.
    result.is_abrupt |= !has_zero(a) && log_ratio(a) > gentle_change;
  } else {
    result.is_abrupt |= a.high - a.low > gentle_change && result.high - result.low > no_change;
  }
  return result;
}

Enclosure enclose_power(const Enclosure& base, const Enclosure& exponent) {
  if (has_zero(base) && exponent.low < 0) return anything;
  if (base.low < 0 && !exponent.is_constant()) return anything;
  Enclosure result = hull({std::pow(base.low, exponent.low), std::pow(base.low, exponent.high),
                           std::pow(base.high, exponent.low), std::pow(base.high, exponent.high)});
  if (has_zero(base)) result.low = std::min(result.low, 0.0);
  constexpr double highest_plain_power = 8;
  const bool is_plain = exponent.is_constant() && exponent.low >= 0 && exponent.low <= highest_plain_power;
  result.is_abrupt |= !is_plain && result.high - result.low > no_change && log_ratio(result) > gentle_change;
  return result;
}

Enclosure enclose_mod(const Enclosure& a, const Enclosure& b) {
  const Enclosure rest = hull({std::fmod(a.low, b.low), std::fmod(a.high, b.low)});
  const double period = std::max(std::abs(b.low), std::abs(b.high));
  if (b.is_constant() && a.high - a.low < period && std::fmod(a.low, b.low) <= std::fmod(a.high, b.low))
    return rest;
  if (!b.is_constant() && a.low >= 0 && b.low > 0 &&
      std::floor(a.low / b.high) == std::floor(a.high / b.low)) {
    const double turns = std::floor(a.low / b.high);
    return {a.low - turns * b.high, a.high - turns * b.low};
  }
  return {a.low < 0 ? -period : 0, a.high > 0 ? period : 0, true};
}

Enclosure enclose_node(const Syntax& syntax, const Syntax::Node& node, const Enclosure& a,
                       const Enclosure& b) {
  const auto at_corners = [&] {
    const auto at = [&](double x, double y) { return apply_node(syntax, node, x, y); };
    return hull({at(a.low, b.low), at(a.low, b.high), at(a.high, b.low), at(a.high, b.high)});
  };
  const bool are_apart = a.high < b.low || b.high < a.low;
  switch (node.kind) {
    case NodeKind::product:
      return is_zero(a) || is_zero(b) ? Enclosure() : at_corners();
    case NodeKind::quotient: {
      Enclosure result = has_zero(b) ? anything : at_corners();
      result.is_abrupt |= log_ratio(b) > gentle_change / 2;
      return result;
    }
    case NodeKind::power:
      return enclose_power(a, b);
    case NodeKind::less:
      return decided(a.high < b.low, a.low >= b.high);
    case NodeKind::at_most:
      return decided(a.high <= b.low, a.low > b.high);
    case NodeKind::equal:
      return decided(false, are_apart);
    case NodeKind::unequal:
      return decided(are_apart, false);
    case NodeKind::both:
      return decided(!has_zero(a) && !has_zero(b), is_zero(a) || is_zero(b));
    case NodeKind::either:
      return decided(!has_zero(a) || !has_zero(b), is_zero(a) && is_zero(b));
    case NodeKind::function:
      return enclose_function(unary_functions()[node.place].first, unary_functions()[node.place].second, a);
    case NodeKind::atan2:
      return has_zero(a) && b.low <= 0 ? Enclosure{-std::numbers::pi, std::numbers::pi, true} : at_corners();
    case NodeKind::mod:
      return enclose_mod(a, b);
    case NodeKind::table: {
      const Table& table = syntax.tables[node.place];
      const auto [low, high] = table.values_within(a.low, a.high);
      return {low, high, table.has_steps_within(a.low, a.high), table.has_rows_within(a.low, a.high)};
    }
    default: {
      Enclosure result = at_corners();
      result.has_kinks =
          (node.kind == NodeKind::min || node.kind == NodeKind::max) && a.high > b.low && b.high > a.low;
      return result;
    }
  }
}

}  // namespace

double apply_node(const Syntax& syntax, const Syntax::Node& node, double a, double b) {
  const auto truth = [](bool holds) { return holds ? 1.0 : 0.0; };
  switch (node.kind) {
    case NodeKind::negation:
      return -a;
    case NodeKind::sum:
      return a + b;
    case NodeKind::difference:
      return a - b;
    case NodeKind::product:
      return a * b;
    case NodeKind::quotient:
      return a / b;
    case NodeKind::power:
      return std::pow(a, b);
    case NodeKind::less:
      return truth(a < b);
    case NodeKind::at_most:
      return truth(a <= b);
    case NodeKind::equal:
      return truth(a == b);
    case NodeKind::unequal:
      return truth(a != b);
    case NodeKind::both:
      return truth(a != 0 && b != 0);
    case NodeKind::either:
      return truth(a != 0 || b != 0);
    case NodeKind::function:
      return unary_functions()[node.place].second(a);
    case NodeKind::atan2:
      return std::atan2(a, b);
    case NodeKind::mod:
      return std::fmod(a, b);
    case NodeKind::min:
      return std::min(a, b);
    case NodeKind::max:
      return std::max(a, b);
    case NodeKind::table:
      return syntax.tables[node.place](a);
    default:
      return node.number;
  }
}

Enclosure apply_node(const Syntax& syntax, const Syntax::Node& node, const Enclosure& a, const Enclosure& b) {
  if (a.is_constant() && b.is_constant()) return hull({apply_node(syntax, node, a.low, b.low)});
  Enclosure result = enclose_node(syntax, node, a, b);
  if (result.is_constant()) return {result.low, result.high};
  result.jumps |= a.jumps || b.jumps;
  result.has_kinks |= a.has_kinks || b.has_kinks;
  result.is_abrupt |= a.is_abrupt || b.is_abrupt;
  return result;
}

}  // namespace vem
