#pragma once

#include <optional>

#include "vem/problem/model.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// How messages name an entry of the table.
std::string material_property(Index row, std::string_view column);

/// Returns the row of each cell, turns powers into sources, and adds warnings. All ranks must call it.
std::vector<Index> place_materials(const Mesh& mesh, const Metric& metric, Problem& problem,
                                   std::vector<std::string>& warnings);

/// The expression for a power per volume or area. Throws unless the power is the same everywhere.
std::string spread_power(const Mesh& mesh, const Problem& problem, const std::string& property,
                         const std::string& power, double measure);

/// The source or the capacity of each material, on one thread.
class MaterialSamplers {
 public:
  enum class Quantity { source, capacity };

  MaterialSamplers(const Model& model, Quantity quantity);

  /// It has not entered the cell.
  Sampler& of(Index cell) { return samplers_[places_[model_.material_slot(cell)]]; }
  [[nodiscard]] bool depends_on_time() const { return any(&Sampler::depends_on_time); }
  [[nodiscard]] bool depends_on_temperature() const { return any(&Sampler::depends_on_temperature); }
  [[nodiscard]] bool varies_inside() const { return any(&Sampler::varies_inside); }
  void set_moment(const Moment& moment);
  [[nodiscard]] Range seen() const;

 private:
  [[nodiscard]] bool any(bool (Sampler::*holds)() const) const;

  const Model& model_;
  std::vector<Sampler> samplers_;
  /// By material_slot.
  std::vector<Index> places_{0};
};

/// A rough integral of |f|, or of |f g|, over all ranks' cells, for Integrator::moments.
double rough_total(const Model& model, MaterialSamplers& f, Sampler* g = nullptr);

}  // namespace vem
