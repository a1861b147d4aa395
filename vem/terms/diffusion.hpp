#pragma once

#include <array>
#include <span>
#include <vector>
#include "vem/problem/conductivity.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// -∇·(K∇u)
class Diffusion : public CellTerm {
 public:
  explicit Diffusion(const Discretization& task) : task_(task), conductivity_(task.model) {}

  [[nodiscard]] Dependence dependence() const override {
    Dependence own = Dependence::of(conductivity_, {.matrices = true});
    own.has_steps_in_conductivity = conductivity_.may_have_steps();
    return own;
  }
  void set_moment(const Moment& moment) override { conductivity_.set_moment(moment); }

  void add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) override {
    const Element& cell = work.element();
    const LocalConductivity k = conductivity_.in_cell(work.item(), cell, work.integrator);
    local.conductivity_jump = conductivity_.jump();
    work.forms.diffusion(cell, work.builder.layout(), k, stiffness_);
    add_term(stiffness_, local.stiffness);
    if (keeps_summary(work.item())) summarize(work, k, local.summary);
  }

  /// Whether the cell's summary is worth its memory. If not, summary_of() finds it again.
  [[nodiscard]] bool keeps_summary(Index cell) const {
    return task_.model.problem.equation == Equation::heat || conductivity_.varies_inside(cell) ||
           task_.model.mesh.is_curved(cell) ||
           !task_.dofs.entities().is_lagrange(task_.model.mesh.dimension, cell);
  }
  void summary_of(Workspace& work, std::vector<std::array<double, 4>>& summary) {
    summarize(work, conductivity_.in_cell(work.item(), work.element(), work.integrator), summary);
  }

 private:
  void summarize(Workspace& work, const LocalConductivity& k, std::vector<std::array<double, 4>>& summary) {
    const Metric& metric = task_.model.metric;
    work.forms.mean_flows(work.element(), k, flows_);
    const std::span<const double> means = metric.means(work.element(), means_);
    const double factor = -1 / metric.weight(work.element().frame.origin);
    summary.clear();
    for (int j = 0; j < count(flows_); ++j)
      summary.push_back({means[j], factor * flows_[j].x, factor * flows_[j].y, factor * flows_[j].z});
  }

  Discretization task_;
  Conductivity conductivity_;
  Matrix stiffness_;
  std::vector<Vec3> flows_;
  std::vector<double> means_;
};

}  // namespace vem
