#include "vem/problem/curve.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace vem {
namespace {

/// Gauss's rule of five points, and its difference from the rule of three on the same middle.
template <class Function>
std::pair<double, double> gauss_means(const Function& f, double from, double to) {
  const double middle = (from + to) / 2;
  const auto pair_at = [&](double node) {
    return f(middle - node * (to - from) / 2) + f(middle + node * (to - from) / 2);
  };
  const double centre = f(middle);
  const double five = (128.0 / 225 * centre + 0.47862867049936647 * pair_at(0.5384693101056831) +
                       0.23692688505618908 * pair_at(0.906179845938664)) /
                      2;
  return {five, five - (8 * centre + 5 * pair_at(0.7745966692414834)) / 18};
}

}  // namespace

Curve::Curve(std::shared_ptr<const Syntax> syntax, Index variable, std::span<const double> values)
    : syntax_(std::move(syntax)), root_(count(syntax_->nodes) - 1), variable_(variable), values_(values) {
  using Kind = Syntax::Kind;
  std::vector<Traits> all;
  for (const auto& [kind, operands, number, place] : syntax_->nodes) {
    Traits own{kind == Kind::variable && place == variable, kind == Kind::variable && place != variable};
    int varying = 0;
    for (const Index operand : operands) {
      if (operand == none) continue;
      const Traits& part = all[operand];
      own = {own.uses_variable || part.uses_variable, own.uses_others || part.uses_others,
             own.is_affine && part.is_affine, own.is_separable && part.is_separable};
      varying += part.uses_variable ? 1 : 0;
    }
    const bool is_linear = kind == Kind::negation || kind == Kind::sum || kind == Kind::difference ||
                           (kind == Kind::quotient && !all[operands[1]].uses_variable);
    own.is_affine &= varying == 0 || is_linear || (kind == Kind::product && varying == 1);
    own.is_separable &= varying == 0 || !own.uses_others || is_linear || kind == Kind::product ||
                        kind == Kind::both || kind == Kind::either || kind == Kind::choice;
    all.push_back(own);
  }
  traits_ = std::make_shared<const std::vector<Traits>>(std::move(all));
}

double Curve::value(Index node, double x) const {
  if (node == none) return 0;
  const Syntax::Node& own = syntax_->nodes[node];
  if (own.kind == Syntax::Kind::variable) return own.place == variable_ ? x : values_[own.place];
  const double first = value(own.operands[0], x);
  if (own.kind == Syntax::Kind::choice) return value(own.operands[first != 0 ? 1 : 2], x);
  return apply_node(*syntax_, own, first, value(own.operands[1], x));
}

Enclosure Curve::enclose(Index node, double from, double to) const {
  if (node == none || !(*traits_)[node].uses_variable) {
    const double constant = value(node, from);
    return {constant, constant};
  }
  const Syntax::Node& own = syntax_->nodes[node];
  if (own.kind == Syntax::Kind::variable) return {from, to};
  const Enclosure first = enclose(own.operands[0], from, to);
  if (own.kind != Syntax::Kind::choice)
    return apply_node(*syntax_, own, first, enclose(own.operands[1], from, to));
  if (first.is_constant() || first.low > 0 || first.high < 0)
    return enclose(own.operands[first.low != 0 ? 1 : 2], from, to);
  const Enclosure a = enclose(own.operands[1], from, to);
  const Enclosure b = enclose(own.operands[2], from, to);
  const double low = std::min(a.low, b.low);
  const double high = std::max(a.high, b.high);
  return {low, high, low < high};
}

double Curve::integrate_in_pieces(Index node, double from, double to, double slack, int effort) const {
  const auto f = [&](double x) { return value(node, x); };
  const Enclosure whole = enclose(node, from, to);
  if (whole.is_constant()) return whole.low * (to - from);
  double sum = 0;
  // Halved level by level, so that the effort is spread evenly if it runs out.
  std::vector<std::pair<double, double>> pieces{{from, to}};
  for (std::size_t next = 0; next < pieces.size(); ++next) {
    const auto [low, high] = pieces[next];
    const double middle = (low + high) / 2;
    const Enclosure bounds = next == 0 ? whole : enclose(node, low, high);
    if ((bounds.high - bounds.low) * (high - low) <= slack || middle <= low || middle >= high) {
      sum += f(middle) * (high - low);
      continue;
    }
    if (bounds.is_smooth() || count(pieces) > effort) {
      // The rule of five has twice the digits of the rule of three.
      const auto [mean, doubt] = gauss_means(f, low, high);
      if (!(std::abs(doubt) > 1e-8 * std::abs(mean)) || std::abs(doubt) * (high - low) <= slack ||
          count(pieces) > effort) {
        sum += mean * (high - low);
        continue;
      }
    }
    pieces.insert(pieces.end(), {{low, middle}, {middle, high}});
  }
  return sum;
}

double Curve::integrate(Index node, double from, double to) const {
  using Kind = Syntax::Kind;
  const std::vector<Traits>& traits = *traits_;
  if (traits[node].is_affine) return value(node, (from + to) / 2) * (to - from);
  const auto& [kind, operands, number, place] = syntax_->nodes[node];
  const auto [first, second, third] = operands;
  if (kind == Kind::sum) return integrate(first, from, to) + integrate(second, from, to);
  if (kind == Kind::difference) return integrate(first, from, to) - integrate(second, from, to);
  if (kind == Kind::product && !traits[first].uses_variable)
    return value(first, from) * integrate(second, from, to);
  if (kind == Kind::product && !traits[second].uses_variable)
    return integrate(first, from, to) * value(second, from);
  if (kind == Kind::quotient && !traits[second].uses_variable)
    return integrate(first, from, to) / value(second, from);
  if (kind == Kind::choice && !traits[first].uses_variable)
    return integrate(value(first, from) != 0 ? second : third, from, to);
  if (kind == Kind::table && traits[first].is_affine) {
    const Table& table = syntax_->tables[place];
    const double start = value(first, from);
    const double end = value(first, to);
    if (table.has_rows_within(std::min(start, end), std::max(start, end)))
      return table.integral(start, end) * (to - from) / (end - start);
  }
  const Enclosure bounds = enclose(node, from, to);
  if (bounds.is_constant()) return bounds.low * (to - from);
  const double size = std::isfinite(bounds.high - bounds.low) ? std::max(-bounds.low, bounds.high)
                                                              : std::abs(value(node, (from + to) / 2));
  constexpr int most_pieces = 100000;
  const double slack = 1e-13 * size * (to - from);
  constexpr int most_breaks = 16;
  double sum = 0;
  for (int breaks = 0; (bounds.jumps || bounds.has_kinks) && breaks < most_breaks; ++breaks) {
    const std::optional<double> last = find_break(node, from, to, true);
    if (!last) break;
    sum += integrate_in_pieces(node, from, *last, slack, most_pieces);
    from = std::nextafter(*last, HUGE_VAL);
  }
  return sum + integrate_in_pieces(node, from, to, slack, most_pieces);
}

double Curve::integral(double from, double to) const {
  if (!std::isfinite(to - from)) return NAN;
  return from <= to ? integrate(root_, from, to) : -integrate(root_, to, from);
}

std::optional<double> Curve::first_break(double from, double to, bool counts_kinks) const {
  return find_break(root_, from, to, counts_kinks);
}

std::optional<double> Curve::find_break(Index node, double from, double to, bool counts_kinks) const {
  const auto breaks_within = [&](double low, double high) {
    const Enclosure bounds = enclose(node, low, high);
    return bounds.jumps || (counts_kinks && bounds.has_kinks);
  };
  for (const double known : known_breaks_) {
    if (known >= from && known < to && !breaks_within(from, known) &&
        breaks_within(known, std::nextafter(known, HUGE_VAL)))
      return known;
  }
  // A comparison of two equal things is never decided.
  constexpr int most_tries = 5000;
  std::vector<double> ends{to};
  for (int tries = 0; !ends.empty() && tries < most_tries; ++tries) {
    const double middle = from + (ends.back() - from) / 2;
    if (!breaks_within(from, ends.back())) {
      from = ends.back();
      ends.pop_back();
    } else if (middle > from && middle < ends.back()) {
      ends.push_back(middle);
    } else {
      constexpr std::size_t most_known = 8;
      if (known_breaks_.size() == most_known) known_breaks_.erase(known_breaks_.begin());
      return known_breaks_.emplace_back(from);
    }
  }
  return {};
}

Curve Curve::with(std::span<const double> values) const {
  Curve other = *this;
  other.values_ = values;
  return other;
}

std::vector<Curve> Curve::pure_parts() const {
  std::vector<Curve> parts;
  for (std::vector<Index> open{root_}; !open.empty();) {
    const Index node = open.back();
    open.pop_back();
    if (node == none || !(*traits_)[node].uses_variable) continue;
    if ((*traits_)[node].uses_others) {
      open.insert(open.end(), syntax_->nodes[node].operands.begin(), syntax_->nodes[node].operands.end());
    } else {
      parts.emplace_back(with({})).root_ = node;
    }
  }
  return parts;
}

}  // namespace vem
