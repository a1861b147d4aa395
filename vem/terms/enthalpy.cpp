#include "vem/terms/enthalpy.hpp"

#include <algorithm>
#include <span>
#include <vector>

namespace vem {

Dependence Enthalpy::dependence() const {
  if (!capacities_.depends_on_temperature()) return {};
  Dependence own = Dependence::of(capacities_, {.matrices = true});
  own.stores_latent_heat = true;
  return own;
}

void Enthalpy::set_moment(const Moment& moment) {
  moment_ = moment;
  capacities_.set_moment(moment);
}

void Enthalpy::gather(const Element& cell) {
  const std::vector<History::Share>& shares = moment_.history->shares;
  states_.reset(count(cell.dofs), 1 + count(shares));
  for (int j = 0; j < count(cell.dofs); ++j) {
    states_[j][0] = moment_.u[cell.dofs[j]];
    for (int share = 0; share < count(shares); ++share) states_[j][1 + share] = shares[share].u[cell.dofs[j]];
  }
}

Enthalpy::Tangent Enthalpy::tangent_at(Sampler& capacity, const Vec3& point,
                                       const double* temperatures) const {
  const double now = *temperatures;
  Tangent result{capacity(point, now), 0};
  for (const History::Share& share : moment_.history->shares) {
    const double earlier = *++temperatures;
    result.latent += share.weight *
                     (capacity.over_temperature().integral(earlier, now) - result.capacity * (now - earlier));
  }
  return result;
}

void Enthalpy::add_lumped(Workspace& work, Sampler& capacity, LocalOperators& local) {
  const Element& cell = work.element();
  const std::span<double> volumes = make_load(
      cell, work.integrator.moments({[](const Vec3& /*point*/) { return 1.0; }, false}, 0), weighted_);
  lump(volumes);
  scratch_.reset(count(volumes), count(volumes));
  for (int j = 0; j < count(volumes); ++j) {
    const Tangent own = tangent_at(capacity, cell.frame.origin, states_[j]);
    scratch_[j][j] = volumes[j] * own.capacity;
    local.latent.push_back(volumes[j] * own.latent);
  }
  add_term(scratch_, local.mass);
}

void Enthalpy::add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) {
  Sampler& capacity = capacities_.of(work.item());
  if (!capacity.depends_on_temperature()) return;
  const Element& cell = work.element();
  capacity.enter_cell(work.item());
  gather(cell);
  local.is_anchored = true;
  if (work.is_lumped()) return add_lumped(work, capacity, local);

  const int size = cell.monomial_count();
  multiply(polynomials_, cell.projections->l2.view(), states_);
  capacity_means_.reset(size, size);
  latent_means_.reset(1, size);
  // The stabilisation has the capacity at the start of the step, so that it does not jump as u changes.
  double first_capacity = 0;
  work.integrator.for_each_simplex(cell.order, [&](std::span<const Vec3> points,
                                                   std::span<const double> weights, const Matrix& monomials) {
    multiply(temperatures_, monomials.view(), polynomials_);
    weighted_ = monomials;
    for (int p = 0; p < count(points); ++p) {
      const double weight = weights[p] * metric_.cell_weight(points[p]) / cell.measure;
      const Tangent own = tangent_at(capacity, points[p], temperatures_[p]);
      first_capacity +=
          weight * capacity.at_temperature(temperatures_[p][std::min(1, states_.columns() - 1)]);
      for (int i = 0; i < size; ++i) {
        weighted_[p][i] *= weight * own.capacity;
        latent_means_[0][i] += weight * own.latent * monomials[p][i];
      }
    }
    add_lower_product(capacity_means_, monomials, weighted_);
  });
  mirror_lower_triangle(capacity_means_);
  work.forms.mass_stabilized_by(first_capacity, cell, capacity_means_, scratch_);
  add_term(scratch_, local.mass);
  add_term(make_load(cell, latent_means_, scratch_), local.latent);
}

}  // namespace vem
