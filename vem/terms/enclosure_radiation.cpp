#include "vem/terms/enclosure_radiation.hpp"

#include "vem/element/polynomial.hpp"
#include "vem/geometry/subdivision.hpp"

namespace vem {

void EnclosureRadiation::set_moment(const Moment& moment) {
  Radiation::set_moment(moment);
  moment_ = moment;
}

void EnclosureRadiation::sample_shard(const Element& element, const OuterShards::Own& shard) {
  enter_face(shard.face);
  shared_rule(element.frame.dimension, std::max(least_degree_, 2 * element.order + 1))
      .place(shard.flat, points_, weights_);
  element.frame.evaluate(element.order, points_, monomials_);
  const Polynomial trace(element, moment_.u);
  samples_.clear();
  double area = 0;
  for (int p = 0; p < count(points_); ++p) {
    const double temperature =
        std::transform_reduce(trace.coefficients.begin(), trace.coefficients.end(), monomials_[p], 0.0);
    const double weight = weights_[p] * model_.metric.weight(model_.mesh.bend(shard.face), points_[p]);
    area += weight;
    samples_.push_back(
        {weight, temperature, emissivity_at(points_[p], true), emitted(ambient_at(points_[p], true))});
  }
  for (Sample& sample : samples_) sample.share /= area;
}

EnclosureRadiation::Emission EnclosureRadiation::emission(const Element& element,
                                                          const OuterShards::Own& shard) {
  sample_shard(element, shard);
  Emission mean;
  for (const auto& [share, temperature, emissivity, ambient] : samples_) {
    mean = {mean.emitted + share * emissivity * emitted(temperature),
            mean.reflectivity + share * (1 - emissivity), mean.ambient + share * ambient,
            mean.temperature + share * temperature};
  }
  return mean;
}

void EnclosureRadiation::add(Workspace& work, const Parts& /*parts*/, LocalOperators& local) {
  const Element& element = work.element();
  const int size = element.monomial_count();
  supply_.reset(1, size);
  loss_.reset(size, size);
  for (const OuterShards::Own& shard : moment_.irradiation->shards_of(work.item())) {
    if (shard.row != row_) continue;
    sample_shard(element, shard);
    scaled_ = monomials_;
    for (int p = 0; p < count(samples_); ++p) {
      const Sample& own = samples_[p];
      const auto [supply, loss] =
          tangent_at(own.temperature, own.emissivity, moment_.irradiation->on(shard, own.ambient));
      const double weight = own.share * shard.area / element.measure;
      for (int i = 0; i < size; ++i) {
        supply_[0][i] += weight * supply * monomials_[p][i];
        scaled_[p][i] *= weight * loss;
      }
    }
    add_product(loss_, monomials_.transposed(), scaled_);
  }
  work.add_supply(supply_, row_, local);
  work.add_loss(loss_, row_, local);
}

HeatInput EnclosureRadiation::input(const Vec3& point, bool is_checked) {
  if (moment_.irradiation == nullptr) return Radiation::input(point, is_checked);
  const OuterShards::Own* nearest = nullptr;
  double least = HUGE_VAL;
  for (const OuterShards::Own& shard : moment_.irradiation->shards_of(face())) {
    const double distance = squared_norm(centre_of(shard.flat, model_.mesh.dimension - 1) - point);
    if (shard.row != row_ || distance >= least) continue;
    nearest = &shard;
    least = distance;
  }
  if (nearest == nullptr) return {};
  return tangent_at(moment_.irradiation->temperature(*nearest), emissivity_at(point, is_checked),
                    moment_.irradiation->on(*nearest, emitted(ambient_at(point, is_checked))));
}

}  // namespace vem
