#pragma once

#include <optional>

#include "vem/element/element.hpp"
#include "vem/element/quadrature.hpp"
#include "vem/mesh/curved_cells.hpp"
#include "vem/problem/metric.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// Integrates data over a cell or a face, at points inside it. Data that is constant there needs no points.
/// Data is weighted by the metric, and means are taken over the element's measure. The points of a curved
/// cell are real ones, and those of a curved face lie on its flat twin.
class Integrator {
 public:
  using Function = std::function<double(const Vec3&)>;
  struct Data {
    Function at;
    /// If not, it is the same throughout the cell or face.
    bool varies = true;
    bool may_jump = false;
  };

  /// `degree_for` gives the degree of the rule for an element's order.
  Integrator(const Mesh& mesh, const Metric& metric, std::function<int(int order)> degree_for);
  /// With the rules for data. One below twice the order would leave the matrices of varying coefficients
  /// singular.
  Integrator(const Mesh& mesh, const Metric& metric, const SolveOptions& options);

  /// Moves to a cell or, if the element has a lower dimension, to a face. `part` may narrow that down.
  void enter(Index item, const Element& element, std::span<const Simplex> part = {});

  /// The means of f m_i, or of f g m_i, as one row. Where the data is too narrow or abrupt for the rule, the
  /// simplices are halved until the error is small beside `total`, the integral of its size over the domain.
  /// They stay so until the next enter().
  const Matrix& moments(Sampler& f, Sampler* g, double total);
  const Matrix& moments(const Data& data, double total);
  /// An estimate, with its sign, of the error left in that integral.
  [[nodiscard]] double doubt() const { return doubt_; }
  /// The means of f m_i m_j, for monomials up to `degree`, times `factor`.
  const Matrix& weighted_mass(Sampler& f, int degree, double factor = 1);
  const Matrix& weighted_mass(const Data& data, int degree, double factor = 1);

  /// Calls visit(points, weights, monomial values) for each simplex of the cell or face. The weights are
  /// those in the mesh.
  template <class Visit>
  void for_each_simplex(int degree, const Visit& visit) {
    tile();
    for (const Piece& piece : pieces_) {
      place(piece);
      element_.frame.evaluate(degree, points_, values_);
      visit(points_, weights_, values_);
    }
  }

 private:
  /// A simplex in space or, in a curved cell, in the shares of one of its tiles.
  struct Piece {
    Simplex simplex;
    Index tile = none;
  };

  /// `whole`, unless it is null, is all that `sample` reads.
  template <class Sample>
  const Matrix& moments_of(const Sample& sample, bool varies, bool may_jump, double total,
                           Sampler* whole = nullptr);
  template <class Sample>
  const Matrix& mass_of(const Sample& sample, bool varies, int degree, double factor);
  [[nodiscard]] double weight_at(const Vec3& point) const {
    return element_.frame.dimension == mesh_.dimension ? metric_.cell_weight(point)
                                                       : metric_.weight(bend_, point);
  }
  [[nodiscard]] bool needs_points(bool varies) const {
    return varies || is_part_ || bend_ != nullptr || !metric_.is_uniform();
  }
  void place(const Piece& piece);
  [[nodiscard]] double measure_of(const Piece& piece) const;
  void tile();
  void prepare(Sampler& sampler) const;
  /// Widens the range by the values close to the corners, where a rule has no points.
  void probe_corners(const Piece& piece, const Function& data, Range& range) const;
  double integrate(const Piece& piece, const Function& data, Range& range);
  /// Returns whether it changed the simplices.
  bool refine(const Function& data, bool may_jump, double total);

  const Mesh& mesh_;
  Metric metric_;
  std::function<int(int)> degree_for_;
  /// For flat cells, flat faces, curved cells and curved faces, by order.
  std::array<std::array<std::optional<SimplexRule>, highest_order + 1>, 4> rules_;
  const SimplexRule* rule_ = nullptr;
  Element element_;
  Index item_ = none;
  bool is_part_ = false;
  double doubt_ = 0;
  const CurvedSimplex* bend_ = nullptr;
  std::vector<CurvedTile> tiles_;
  std::vector<Piece> pieces_;
  std::vector<Simplex> simplices_;
  std::vector<Vec3> points_;
  std::vector<double> weights_;
  Matrix values_;
  Matrix weighted_;
  Matrix result_;
};

}  // namespace vem
