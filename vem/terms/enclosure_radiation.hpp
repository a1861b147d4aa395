#pragma once

#include <vector>
#include "vem/terms/irradiation.hpp"
#include "vem/terms/radiation.hpp"

namespace vem {

/// K∇u·n = ε (G - σ u⁴), where G is the moment's Irradiation. What a shard loses here is, point for point,
/// what emission() sends to the others, so heat balances on any mesh.
class EnclosureRadiation : public Radiation {
 public:
  /// Means over a shard.
  struct Emission {
    double emitted = 0;
    double reflectivity = 0;
    /// What the ambient emits.
    double ambient = 0;
    double temperature = 0;
  };

  EnclosureRadiation(const Discretization& task, Index row)
      : Radiation(task, row), model_(task.model), row_(row), least_degree_(task.options.quadrature_degree) {}

  void set_moment(const Moment& moment) override;
  DataScale measure() override { return {}; }
  void add(Workspace& work, const Parts& parts, LocalOperators& local) override;
  /// Without an irradiation, as for a first guess, the faces see the ambient alone.
  HeatInput input(const Vec3& point, bool is_checked) override;
  Emission emission(const Element& element, const OuterShards::Own& shard);

 private:
  struct Sample {
    /// Its share of the shard's area.
    double share;
    double temperature;
    double emissivity;
    double ambient;
  };

  /// Sets `samples_`, and `monomials_` with a row for each.
  void sample_shard(const Element& element, const OuterShards::Own& shard);

  const Model& model_;
  Index row_;
  int least_degree_;
  Moment moment_;
  std::vector<Sample> samples_;
  std::vector<Vec3> points_;
  std::vector<double> weights_;

  Matrix monomials_;
  Matrix scaled_;
  Matrix supply_;
  Matrix loss_;
};

}  // namespace vem
