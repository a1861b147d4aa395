#pragma once

#include <optional>

#include "vem/element/element.hpp"
#include "vem/element/quadrature.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// Integrates data over a cell or a face, at points inside it. Data that is constant there needs no points.
/// In an axisymmetric problem the values of a Sampler are weighted by the girth.
class Integrator {
 public:
  using Data = std::function<double(const Vec3&)>;

  /// `degree_for` gives the degree of the rule for an element's order.
  Integrator(const Mesh& mesh, std::function<int(int order)> degree_for);
  /// With the rules for data. One below twice the order would leave the matrices of varying coefficients
  /// singular.
  Integrator(const Mesh& mesh, const SolveOptions& options);

  /// Moves to a cell or, if the element has a lower dimension, to a face. `part` may narrow that down.
  void enter(Index item, const Element& element, std::span<const Simplex> part = {});

  /// The means of f m_i, or of f g m_i, as one row. Where the data is too narrow or abrupt for the rule, the
  /// simplices are halved until the error is small beside `total`, the integral of its size over the domain.
  /// They stay so until the next enter().
  const Matrix& moments(Sampler& f, Sampler* g, double total);
  /// The same for any function, as it is.
  const Matrix& moments(const Data& data, bool may_jump, double total);
  /// An estimate, with its sign, of the error left in that integral.
  [[nodiscard]] double doubt() const { return doubt_; }
  /// The means of f m_i m_j, for monomials up to `degree`.
  const Matrix& weighted_mass(Sampler& f, int degree);
  const Matrix& weighted_mass(const Data& data, int degree);

  /// Calls visit(points, weights, monomial values) for each simplex of the cell or face.
  template <class Visit>
  void for_each_simplex(int degree, const Visit& visit) {
    tile();
    for (const Simplex& simplex : simplices_) {
      rule_->place(simplex, points_, weights_);
      element_.frame.evaluate(degree, points_, values_);
      visit(points_, weights_, values_);
    }
  }

 private:
  template <class Function>
  const Matrix& sampled_moments(const Function& sample, bool varies, bool may_jump, double total);
  template <class Function>
  const Matrix& sampled_mass(const Function& sample, int degree);
  void tile();
  void prepare(Sampler& sampler) const;
  /// Widens the range by the values close to the corners, where a rule has no points.
  void probe_corners(const Simplex& simplex, const Data& data, Range& range) const;
  double integrate(const Simplex& simplex, const Data& data, Range& range);
  /// Returns whether it changed the simplices.
  bool refine(const Data& data, bool may_jump, double total);

  const Mesh& mesh_;
  std::function<int(int)> degree_for_;
  /// For cells and faces, by order.
  std::array<std::array<std::optional<SimplexRule>, highest_order + 1>, 2> rules_;
  const SimplexRule* rule_ = nullptr;
  Element element_;
  Index item_ = none;
  bool is_part_ = false;
  double doubt_ = 0;
  std::vector<Simplex> simplices_;
  std::vector<Vec3> points_;
  std::vector<double> weights_;
  Matrix values_;
  Matrix weighted_;
  Matrix result_;
};

}  // namespace vem
