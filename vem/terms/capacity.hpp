#pragma once

#include <span>
#include "vem/problem/materials.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// c ∂u/∂t. Enthalpy assembles the cells in which c uses T().
class Capacity : public CellTerm {
 public:
  explicit Capacity(const Discretization& task)
      : capacities_(task.model, MaterialSamplers::Quantity::capacity) {}

  [[nodiscard]] Dependence dependence() const override {
    return Dependence::of(capacities_, {.matrices = true});
  }
  void set_moment(const Moment& moment) override { capacities_.set_moment(moment); }

  void add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) override {
    if (capacities_.of(work.item()).depends_on_temperature()) return;
    work.add_mass(work.integrator.weighted_mass(capacities_.of(work.item()), work.element().order),
                  local.mass);
    local.is_anchored = true;
  }

  bool is_even(Workspace& /*work*/, const Snapshot& snapshot) override { return snapshot.rate.empty(); }
  void add_heat(Workspace& work, const Snapshot& snapshot, std::span<double> means) override {
    if (!snapshot.rate.empty()) work.subtract(capacities_.of(work.item()), snapshot.rate, means);
  }

 private:
  MaterialSamplers capacities_;
};

}  // namespace vem
