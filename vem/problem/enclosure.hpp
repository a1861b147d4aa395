#pragma once

#include "vem/problem/syntax.hpp"

namespace vem {

/// What a function may do while its arguments run through intervals. It errs on the side of too much.
struct Enclosure {
  double low = 0;
  double high = 0;
  bool jumps = false;
  bool has_kinks = false;
  /// Whether it may have a peak or a front that a few samples would miss.
  bool is_abrupt = false;

  [[nodiscard]] bool is_constant() const { return low == high; }
  [[nodiscard]] bool is_smooth() const { return !jumps && !has_kinks && !is_abrupt; }
};

/// The value of a node that is no variable and no choice.
double apply_node(const Syntax& syntax, const Syntax::Node& node, double a, double b);
/// The same in interval arithmetic.
Enclosure apply_node(const Syntax& syntax, const Syntax::Node& node, const Enclosure& a, const Enclosure& b);

}  // namespace vem
