#pragma once

#include "vem/problem/sampler.hpp"

namespace vem {

/// Heat that enters at `supply` - `loss` × u, for each volume or area.
struct HeatInput {
  double supply = 0;
  double loss = 0;
};

/// The tangent at a temperature to a law that gives `heat` there. Its loss is at least `least_loss`, so that
/// the matrix stays positive definite; the iteration sees to the rest.
template <class Law>
HeatInput tangent(const Law& law, double temperature, double heat, double least_loss = 0) {
  const double step = 1e-6 * std::max(1.0, std::abs(temperature));
  // The lesser of the two slopes is not misled by a step in the law.
  const double loss = std::min(heat - law(temperature + step), law(temperature - step) - heat) / step;
  const double kept = std::isfinite(loss) ? std::max(loss, least_loss) : least_loss;
  return {heat + kept * temperature, kept};
}

/// Of a source or a flux that uses T().
inline HeatInput tangent(Sampler& law, const Vec3& point, double heat) {
  return tangent([&](double temperature) { return law.at_temperature(temperature); }, law.temperature(point),
                 heat);
}

}  // namespace vem
