#pragma once

#include "vem/equation/discrete_space.hpp"
#include "vem/equation/operators.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/results/boundary_parts.hpp"
#include "vem/terms/irradiation.hpp"

namespace vem {

/// For each part of the layout, ∫ u and the heat that enters.
struct PartReadings {
  const BoundaryParts& layout;
  std::vector<double> integrals;
  std::vector<double> flows;
};

/// Reads u and the heat flux off each face that has a row. All ranks must make the same calls.
class BoundaryMeter {
 public:
  BoundaryMeter(const Discretization& task, const DiscreteSpace& space);

  /// Takes the operators of the solution's time, and this rank's part of the heat that holds each fixed DOF.
  /// Needs the solution's vertex values, cell fluxes and balance. Where Dirichlet rows meet, the balance
  /// gives all heat to the earlier one, which this corrects.
  PartReadings read(const Operators& operators, std::span<const double> u, std::span<const double> reactions,
                    const Irradiation* irradiation, Solution& solution) const;

 private:
  /// Linear functions of the DOFs.
  struct Functionals {
    Lists dofs;
    std::vector<double> weights;

    void add(const Element& element, const double* own);
    [[nodiscard]] double value(Index which, std::span<const double> u) const;
  };

  [[nodiscard]] bool is_held(const BoundaryParts::Part& part) const;
  /// The heat that enters through each part.
  [[nodiscard]] std::vector<double> natural_flows(const Operators& operators,
                                                  std::span<const double> u) const;
  void read_radiation(const Irradiation& irradiation, std::span<const double> flows,
                      BoundaryValues& boundary) const;
  void add_held_flows(const Operators& operators, std::span<const double> reactions,
                      std::span<const Vec3> cell_fluxes, std::span<double> flows) const;

  Discretization task_;
  const DofSharing& sharing_;
  const FixedEntities& fixed_;
  BoundaryParts layout_;
  /// ∫ u over each part.
  Functionals integrals_;
  /// u at each point that is no vertex.
  Functionals corners_;
};

}  // namespace vem
