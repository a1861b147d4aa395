#pragma once

#include <set>
#include <utility>
#include "vem/equation/operators.hpp"
#include "vem/problem/boundary.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/results/bounds.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// The warnings of a solve, each kind given once however many time steps there are. All ranks must make the
/// same calls.
class Doubts {
 public:
  explicit Doubts(const Discretization& task) : task_(task) {}

  /// Lost digits, jumps in the conductivity, and data that the quadrature could not follow.
  void check_assembly(const Operators& operators);
  void check_residual(double residual, double error);
  /// `traffic` is the heat in and out of the faces that no row matches.
  void check_unmatched_faces(const HeatBalance& balance, double traffic);
  void check_bounds(const DataBounds& bounds, const Solution& solution);
  void check_absolute_zero(const Solution& solution);
  void check_spots(const HeatBalance& balance);
  /// Those that pass heat through points or curves, where the temperature then depends on the mesh.
  [[nodiscard]] std::vector<Index> singular_rows(const HeatBalance& balance) const;
  /// Of Isothermal faces that touch held ones.
  void check_short_circuits(const FixedEntities& fixed);

  /// Keeps the text of the lowest rank that has one.
  void add(const std::string& kind, const std::string& text);
  /// Those that have not been taken yet.
  std::vector<std::string> take() {
    return {texts_.begin() + std::exchange(taken_, count(texts_)), texts_.end()};
  }
  /// Lets all be taken once more.
  void repeat() { taken_ = 0; }
  void forget() {
    given_.clear();
    texts_.clear();
    taken_ = 0;
  }

 private:
  void check_quadrature(const std::string& property, const Supply& supply);

  Discretization task_;
  std::set<std::string> given_;
  std::vector<std::string> texts_;
  Index taken_ = 0;
};

}  // namespace vem
