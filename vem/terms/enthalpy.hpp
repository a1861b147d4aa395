#pragma once

#include "vem/problem/materials.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// ∂H/∂t with H = ∫ c dT, in the cells whose capacity uses T(). Stepping H conserves heat, and no step can
/// jump over a latent heat. The mass matrix is its tangent, and the latent load makes up the rest.
class Enthalpy : public CellTerm {
 public:
  explicit Enthalpy(const Discretization& task)
      : metric_(task.model.metric), capacities_(task.model, MaterialSamplers::Quantity::capacity) {}

  [[nodiscard]] Dependence dependence() const override;
  void set_moment(const Moment& moment) override;
  void add(Workspace& work, const Parts& parts, LocalOperators& local) override;

 private:
  struct Tangent {
    double capacity;
    double latent;
  };

  /// Takes T(), and then the temperature of each share of the history.
  Tangent tangent_at(Sampler& capacity, const Vec3& point, const double* temperatures) const;
  /// Sets `states_` to a row of those for each DOF.
  void gather(const Element& cell);
  void add_lumped(Workspace& work, Sampler& capacity, LocalOperators& local);

  Metric metric_;
  MaterialSamplers capacities_;
  Moment moment_;
  Matrix states_;
  Matrix polynomials_;
  Matrix temperatures_;
  Matrix weighted_;
  Matrix capacity_means_;
  Matrix latent_means_;
  Matrix scratch_;
};

}  // namespace vem
