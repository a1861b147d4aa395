#include "vem/element/projection_error.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace vem {

double projection_error(const Element& element, int degree, double precision, std::vector<double>& scratch) {
  const Projections& known = *element.projections;
  const int functions = count(element.dofs);
  const int size = element.monomial_count();
  const int probed = polynomial_count(element.frame.dimension, degree);
  scratch.resize(functions + size);
  const std::span dofs = std::span(scratch).first(functions);
  const std::span misses = std::span(scratch).last(size);
  for (int j = 0; j < functions; ++j)
    dofs[j] = std::accumulate(known.dof_values[j], known.dof_values[j] + probed, 0.0);
  for (int i = 0; i < size; ++i)
    misses[i] = std::transform_reduce(dofs.begin(), dofs.end(), known.l2[i], i < probed ? -1.0 : 0.0);
  double worst = 0;
  for (int j = 0; j < functions; ++j) {
    const double error = std::transform_reduce(misses.begin(), misses.end(), known.dof_values[j], 0.0);
    worst = std::max(worst, std::isfinite(error) ? std::abs(error) : HUGE_VAL);
  }
  double surface = 0;
  for (const Facet& facet : std::span(element.facets, element.facet_count)) surface += facet.element.measure;
  constexpr double roundings = 6;
  return worst - roundings * degree * degree * precision * surface / element.measure;
}

}  // namespace vem
