#pragma once

#include <map>
#include <span>
#include <vector>
#include "vem/problem/conductivity.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// Joins faces that need not match, by Nitsche's method in the form of Juntunen and Stenberg, which serves
/// any conductance h from 0 to that of a bond. With σ the flux K∇u·n of the front cell, J the jump from the
/// front to the back, and α = h / (h + γ), the heat into the front is α (σ + γJ). The penalty γ is computed
/// from the cell, just large enough to keep the matrix positive definite, so that neither side locks the
/// other.
class TiedFaces : public Term {
 public:
  explicit TiedFaces(const Discretization& task);

  [[nodiscard]] Dependence dependence() const override;
  void set_moment(const Moment& moment) override;
  void add(Workspace& work, const Parts& parts, LocalOperators& local) override;
  void add_bounds(DataBounds& bounds) const override;

  /// At a point of a tie's front, where the mean of its two sides has this temperature. A bond's is infinite.
  double conductance(const Tie& tie, const Vec3& point, double temperature);
  /// What u at the back should exceed that at the front by, which is 0 unless the row is periodic.
  double asked_jump(const Tie& tie, const Vec3& point);
  /// Calls visit(points, weights) for each simplex of a tie.
  template <class Visit>
  void for_each_simplex(const Tie& tie, int order, const Visit& visit) {
    for (const Simplex& simplex : tie.simplices) {
      shared_rule(model_.mesh.dimension - 1,
                  std::max(least_degree_, 2 * order + 2 * (model_.mesh.bends.degree - 1)))
          .place(simplex, points_, weights_);
      visit(std::span<const Vec3>(points_), std::span<const double>(weights_));
    }
  }

 private:
  /// Sets `across_`, whose product with the cell's flows is σ at each point.
  void sample_normals(const Element& cell, Index face, std::span<const Vec3> points);
  /// Sets `jumps_`, and for T() the mean of the two sides.
  void sample_jumps(const Tie& tie, const Element& front, const Element& back, std::span<const Vec3> points);
  double penalty_of(Workspace& work, const LocalConductivity& k, const Tie& tie);
  void add_points(const Tie& tie, double penalty, std::span<const Vec3> points,
                  std::span<const double> weights);
  void add_tie(Workspace& work, const LocalConductivity& k, Index number, LocalOperators& local);
  void add_asked_jump(Index number, std::span<const int> columns, LocalOperators& local);

  const Model& model_;
  int least_degree_;
  Conductivity conductivity_;
  /// By row, for those with a coefficient.
  std::map<Index, Sampler> conductances_;
  std::map<Index, Sampler> asked_jumps_;
  std::span<const double> u_;

  // Of the present joint: the measure of its ties, K∇φ as coefficients, and the form of σσ in those.
  double measure_ = 0;
  Matrix flows_;
  Matrix flow_form_;
  // Of the present tie, in the DOFs of its two faces: the forms of JJ and Jσ, and the heat as J and as σ give
  // it.
  Matrix jump_form_;
  Matrix mixed_form_;
  Matrix heat_of_jumps_;
  Matrix heat_of_flows_;
  // The same two weighted by the asked jump, and the heat that this gives alone.
  Matrix load_of_jumps_;
  Matrix load_of_flows_;
  double heat_of_asked_ = 0;
  // A row or a column for each point.
  std::vector<Vec3> points_;
  std::vector<double> weights_;
  std::vector<Vec3> places_;
  std::vector<double> temperatures_;
  Matrix across_;
  Matrix jumps_;
  Matrix left_;
  Matrix right_;
};

}  // namespace vem
