#pragma once

#include <cstddef>
#include <span>
#include <vector>
#include "vem/problem/materials.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// f, or its tangent if it uses T()
class Source : public CellTerm {
 public:
  explicit Source(const Discretization& task)
      : model_(task.model), sources_(task.model, MaterialSamplers::Quantity::source) {}

  [[nodiscard]] Dependence dependence() const override {
    return Dependence::of(sources_, {.matrices = sources_.depends_on_temperature(), .source = true});
  }
  void set_moment(const Moment& moment) override { sources_.set_moment(moment); }
  DataScale measure() override { return {rough_total(model_, sources_)}; }
  void add_bounds(DataBounds& bounds) const override { bounds.inputs.add(sources_.seen()); }

  void add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) override {
    Sampler& source = sources_.of(work.item());
    if (source.depends_on_temperature()) {
      source.enter_cell(work.item());
      const auto input = [&](const Vec3& point) { return tangent(source, point, source(point)); };
      work.add_supply(work.integrator.moments(
                          {[&](const Vec3& point) { return input(point).supply; }, true, source.may_jump()},
                          scale.supply),
                      none, local);
      work.add_loss(work.integrator.weighted_mass({[&](const Vec3& point) { return input(point).loss; }},
                                                  work.element().order),
                    none, local);
    } else {
      work.add_supply(work.integrator.moments(source, nullptr, scale.supply), none, local);
    }
    if (work.is_lumped()) follow_the_capacity(work.element(), local);
  }

  bool is_even(Workspace& work, const Snapshot& /*snapshot*/) override {
    return !sources_.of(work.item()).varies_inside();
  }
  void add_heat(Workspace& work, const Snapshot& /*snapshot*/, std::span<double> means) override {
    const double* moments = work.integrator.moments(sources_.of(work.item()), nullptr, scale.supply)[0];
    for (std::size_t i = 0; i < means.size(); ++i) means[i] += moments[i];
  }
  double heat_at(Index cell, const Vec3& point, double /*temperature*/) override {
    sources_.of(cell).enter_cell(cell);
    return sources_.of(cell).unchecked(point);
  }

 private:
  /// The heat goes where lumping has put the capacity, so that even heating stays even.
  void follow_the_capacity(const Element& cell, LocalOperators& local) {
    const std::span<const double> means = model_.metric.means(cell, means_);
    lumped_.assign(means.begin(), means.end());
    lump(lumped_);
    for (int j = 0; j < count(means); ++j)
      local.load[j] += local.supplies.back().supply.heat * (lumped_[j] - means[j]);
  }

  const Model& model_;
  MaterialSamplers sources_;
  std::vector<double> means_;
  std::vector<double> lumped_;
};

}  // namespace vem
