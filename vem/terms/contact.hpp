#pragma once

#include <cmath>
#include <span>
#include "vem/base/error.hpp"
#include "vem/problem/boundary.hpp"
#include "vem/problem/conductivity.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// The integral of the conductance times the jumps in Π⁰u and Π⁰v.
class ContactConductance : public CouplingTerm {
 public:
  ContactConductance(const Discretization& task, Index row)
      : model_(task.model),
        row_(row),
        conductance_(row_coefficient(task.model, task.selection, row)),
        conductivity_(task.model) {}

  [[nodiscard]] Dependence dependence() const override {
    return Dependence::of(conductance_, {.matrices = true});
  }
  void set_moment(const Moment& moment) override {
    conductance_.set_moment(moment);
    conductivity_.set_moment(moment);
  }

  DataScale measure() override {
    if (!conductance_.varies_inside()) return {};
    double sum = 0;
    for (Index coupling = 0; coupling < count(model_.contacts); ++coupling) {
      if (model_.contacts[coupling].row != row_) continue;
      const Index face = model_.mesh.couplings[coupling][0];
      conductance_.enter_face(face);
      const double value = conductance_.unchecked(face_centroid(model_.mesh, face));
      if (std::isfinite(value)) sum += model_.area(face) * std::abs(value);
    }
    return {.loss = model_.mesh.communicator().sum(sum)};
  }

  void add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) override {
    const Element& jump = work.element();
    if (conductance_.varies_inside()) work.integrator.moments(conductance_, nullptr, scale.loss);
    const Matrix& weighted = work.integrator.weighted_mass(conductance_, jump.order);
    refuse_overwhelming(work, weighted[0][0]);
    work.forms.mass(jump, weighted, false, matrix_);
    add_term(matrix_, local.stiffness);
    const std::span<const double> weights = make_load(jump, weighted, load_);
    for (int j = 0; j < count(weights); ++j)
      local.crossings.push_back({row_, work.item(), local.dofs[j], weights[j]});
    local.conducts = weighted[0][0] > 0;
  }

  double flux(Index coupling, const Vec3& point, double jump) override {
    conductance_.enter_face(model_.mesh.couplings[coupling][0]);
    return conductance_(point) * jump;
  }

 private:
  /// Far above the conductance of the cell beside it, a contact leaves nothing of that but rounding.
  void refuse_overwhelming(const Workspace& work, double conductance) {
    constexpr double greatest_ratio = 1e10;
    const Frame& frame = work.element().frame;
    const double size = std::pow(work.element().measure, 1.0 / frame.dimension);
    const double beside =
        norm(conductivity_.at(model_.mesh.cell_at(work.item()), frame.origin).times({1, 1, 1}));
    if (!(beside > 0 && conductance * size > greatest_ratio * beside)) return;
    fail(conductance_.property(), " is so large at ", frame.origin,
         " that rounding would spoil the solution. Blocks that touch are in perfect contact without a row.");
  }

  const Model& model_;
  Index row_;
  Sampler conductance_;
  Conductivity conductivity_;
  Matrix matrix_;
  Matrix load_;
};

}  // namespace vem
