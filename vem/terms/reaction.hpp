#pragma once

#include <span>
#include "vem/terms/term.hpp"

namespace vem {

/// r u
class Reaction : public CellTerm {
 public:
  explicit Reaction(const Discretization& task)
      : rate_(task.model.mesh, task.model.problem, "Reaction", task.model.problem.reaction) {}

  [[nodiscard]] Dependence dependence() const override { return Dependence::of(rate_, {.matrices = true}); }
  void set_moment(const Moment& moment) override { rate_.set_moment(moment); }
  void add_bounds(DataBounds& bounds) const override { bounds.reactions.add(rate_.seen); }

  void add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) override {
    if (is_zero(work)) return;
    const Matrix& weighted = work.integrator.weighted_mass(rate_, work.element().order);
    add_term(work.add_mass(weighted, local.stiffness), local.reaction);
    local.is_anchored |= weighted[0][0] != 0;
  }

  bool is_even(Workspace& work, const Snapshot& /*snapshot*/) override { return is_zero(work); }
  void add_heat(Workspace& work, const Snapshot& snapshot, std::span<double> means) override {
    if (!is_zero(work)) work.subtract(rate_, snapshot.u, means);
  }
  double heat_at(Index cell, const Vec3& point, double temperature) override {
    rate_.enter_cell(cell);
    return -rate_.unchecked(point) * temperature;
  }

 private:
  bool is_zero(Workspace& work) {
    return !rate_.varies_inside() && work.integrator.weighted_mass(rate_, 0)[0][0] == 0;
  }

  Sampler rate_;
};

}  // namespace vem
