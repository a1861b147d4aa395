#pragma once

#include <optional>

#include "vem/problem/sampler.hpp"

namespace vem {

/// How messages name an entry of the table.
std::string material_property(Index row, std::string_view column);

/// Fills problem.cell_materials, turns powers into sources, and returns warnings. All ranks must call it.
std::vector<std::string> place_materials(const Mesh& mesh, Problem& problem);

/// The expression for a power per volume or area. Throws unless the power is the same everywhere.
std::string spread_power(const Mesh& mesh, const Problem& problem, const std::string& property,
                         const std::string& power, double measure);

/// The place of a cell's data in a list that has the general one first, and then each material's.
inline Index material_slot(const Problem& problem, Index cell) {
  return problem.cell_materials.empty() ? 0 : problem.cell_materials[cell] + 1;
}

/// The source or the capacity of each material, on one thread.
class MaterialSamplers {
 public:
  enum class Quantity { source, capacity };

  MaterialSamplers(const Mesh& mesh, const Problem& problem, Quantity quantity);

  /// Takes the problem as it is now.
  void reread(const Mesh& mesh);
  /// It has not entered the cell.
  Sampler& of(Index cell) { return samplers_[places_[material_slot(problem_, cell)]]; }
  [[nodiscard]] bool depends_on_time() const { return any(&Sampler::depends_on_time); }
  [[nodiscard]] bool depends_on_temperature() const { return any(&Sampler::depends_on_temperature); }
  [[nodiscard]] bool varies_inside() const { return any(&Sampler::varies_inside); }
  void set_time(double time);
  [[nodiscard]] Range seen() const;

 private:
  [[nodiscard]] bool any(bool (Sampler::*holds)() const) const;

  const Problem& problem_;
  Quantity quantity_;
  std::vector<Sampler> samplers_;
  /// By material_slot.
  std::vector<Index> places_;
};

/// A rough integral of |f|, or of |f g|, over all ranks' cells, for Integrator::moments.
double rough_total(const Mesh& mesh, MaterialSamplers& f, Sampler* g = nullptr);

}  // namespace vem
