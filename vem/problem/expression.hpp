#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "vem/geometry/vec3.hpp"
#include "vem/problem/curve.hpp"
#include "vem/problem/expression_text.hpp"
#include "vem/problem/group_pattern.hpp"

namespace vem {

inline constexpr std::size_t longest_expression = 10000;

/// Arithmetic on named numbers, and nothing else: expressions come in other people's state files. Each thread
/// needs its own.
class Expression {
 public:
  /// Throws an Error that gives the property, the position and the names available.
  Expression(const std::string& property, const std::string& text, std::span<const std::string> names,
             std::span<const Table> tables = {});
  Expression(Expression&&) noexcept;
  Expression& operator=(Expression&&) noexcept;
  ~Expression();

  [[nodiscard]] bool uses(std::size_t name) const { return used_[name]; }
  /// Whether it has a comparison or a function with steps.
  [[nodiscard]] bool may_jump() const { return may_jump_; }
  [[nodiscard]] bool uses_tables() const;
  /// The value that the name stands for.
  double& operator[](std::size_t name) { return values_[name]; }
  /// What each group("...") in it asks for, and the value that it stands for.
  [[nodiscard]] const std::vector<GroupPattern>& groups() const { return groups_; }
  void set_group(std::size_t group, bool holds) {
    values_[values_.size() - groups_.size() + group] = holds ? 1 : 0;
  }
  [[nodiscard]] bool uses_temperature() const { return used_[temperature_place_]; }
  /// The value that T() stands for.
  double& temperature() { return values_[temperature_place_]; }
  double evaluate();
  /// The same where the first three names are these points. Empty if it has steps or tables. It lasts until
  /// the next call.
  std::span<const double> evaluate(std::span<const Vec3> points);
  /// It as a function of one name, or of T(), with the others as they are at the time of each call.
  Curve curve_of(std::size_t name);
  Curve curve_of_temperature() { return curve_of(temperature_place_); }
  /// Values for such a curve: the present ones of the names that it uses, and zero for the others.
  [[nodiscard]] std::vector<double> used_values() const;

 private:
  struct Parser;
  const std::shared_ptr<const Syntax>& syntax();

  std::vector<GroupPattern> groups_;
  std::size_t temperature_place_;
  /// Those of the names, that of T(), and then those of the groups.
  std::vector<double> values_;
  std::vector<bool> used_;
  bool may_jump_ = false;
  std::unique_ptr<Parser> parser_;
};

}  // namespace vem
