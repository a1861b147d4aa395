#pragma once

#include <map>
#include <vector>
#include "vem/problem/conductivity.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// The rows on points and curves. A Temperature on a vertex or an edge is held like that of a face, and not
/// here. Within a cell it is a very large conductance to the cell's polynomial.
class SpotRows : public Term {
 public:
  explicit SpotRows(const Discretization& task);

  [[nodiscard]] Dependence dependence() const override;
  void set_moment(const Moment& moment) override;
  void add(Workspace& work, const Parts& parts, LocalOperators& local) override;
  void add_bounds(DataBounds& bounds) const override;

  /// Its temperature, or its power for each unit of its weight.
  double value(const Spot& spot);

 private:
  /// Sets `shares_` to the values there of the present cell's basis functions.
  void sample_basis(Workspace& work, const Spot& spot);

  Discretization task_;
  /// By row.
  std::map<Index, Sampler> values_;
  Conductivity conductivity_;
  bool holds_within_cells_ = false;
  std::vector<double> shares_;
};

}  // namespace vem
