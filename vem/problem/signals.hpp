#pragma once

#include <memory>
#include <string>
#include <vector>
#include "vem/problem/curve.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

/// The course in time of a load or a property, or of a part of its expression.
struct Signal {
  enum class Role { coefficient, source, heat_flux, temperature };

  std::string property;
  Curve curve;
  Role role = Role::coefficient;
  /// Whether it is a source or a heat flux, or a factor or summand of one.
  bool is_heat = false;
  /// Signals of one family are the same expression at several places.
  Index family = 0;
  /// What the curve's other variables stand for. Null for a part that has none: an expression changes only if
  /// one of those does.
  std::shared_ptr<const std::vector<double>> values;
};

/// Of every expression that uses t. Where t is mixed with places or arrays, as in a moving source, they are
/// taken at some dozens of places of this rank.
std::vector<Signal> find_signals(const Model& model, const RowSelection& selection);

}  // namespace vem
