#pragma once

#include "vem/element/quadrature.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// Integrates data over a cell or a face, at points inside it. Data that is constant there needs no points.
class Integrator {
 public:
  Integrator(const Mesh& mesh, int order, int degree);

  /// Moves to a cell or, if the element has a lower dimension, to a face.
  void enter(Index item, const Element& element);

  /// The means of f m_i, or of f g m_i, as one row.
  const Matrix& moments(Sampler& f, Sampler* g = nullptr);
  /// The means of f m_i m_j, for monomials up to `degree`.
  const Matrix& weighted_mass(Sampler& f, int degree);

  /// Calls visit(points, weights, monomial values) for each simplex of the cell or face.
  template <class Visit>
  void for_each_simplex(int degree, const Visit& visit) {
    tile();
    for (const Simplex& simplex : simplices_) {
      rules_[mesh_.dimension - element_.frame.dimension].place(simplex, points_, weights_);
      element_.frame.evaluate(degree, points_, values_);
      visit(points_, weights_, values_);
    }
  }

 private:
  void tile();
  void prepare(Sampler& sampler) const;

  const Mesh& mesh_;
  int order_;
  std::array<SimplexRule, 2> rules_;
  Element element_;
  Index item_ = none;
  std::vector<Simplex> simplices_;
  std::vector<Vec3> points_;
  std::vector<double> weights_;
  Matrix values_;
  Matrix weighted_;
  Matrix result_;
};

}  // namespace vem
