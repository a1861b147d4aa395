#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>
#include "vem/geometry/vec3.hpp"
#include "vem/problem/syntax.hpp"

namespace vem {

/// An expression without steps or tables, at many points at once. That is several times faster than muparser
/// at one after another.
class Formula {
 public:
  /// The first three variables are x, y and z.
  explicit Formula(std::shared_ptr<const Syntax> syntax) : syntax_(std::move(syntax)) {}

  [[nodiscard]] static bool can_take(const Syntax& syntax);
  /// It lasts until the next call.
  std::span<const double> evaluate(std::span<const Vec3> points, std::span<const double> variables);

 private:
  std::shared_ptr<const Syntax> syntax_;
  /// A row for each node.
  std::vector<double> values_;
};

}  // namespace vem
