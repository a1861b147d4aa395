#pragma once

#include "vem/element/element.hpp"

namespace vem {

enum class Stabilization { automatic, dofi_dofi };

/// Moments that follow one another in an element, and belong to one face or to the cell itself.
struct MomentBlock {
  int first = 0;
  /// Turns them into the textbook's moments against scaled monomials.
  const Matrix* to_textbook = nullptr;
};

/// What dofi-dofi needs to know of a cell.
struct CellLayout {
  double diameter = 0;
  std::vector<MomentBlock> moments;
};

/// The row and the column of each entry of a symmetric tensor, in VTK's order.
inline constexpr std::array<std::array<int, 2>, 6> tensor_places{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

/// A conductivity as one element sees it.
struct LocalConductivity {
  /// K, or its mean where it varies, unless it is a tensor.
  double scalar = 1;
  bool is_tensor = false;
  /// The rows of a tensor, along x, y and z.
  std::array<Vec3, 3> rows;
  /// If it varies within the element, its mean against each m_i m_j of degree below the order. A tensor has
  /// one for each of its six entries in turn, which is empty for a zero.
  const Matrix* varying = nullptr;

  [[nodiscard]] Vec3 times(const Vec3& gradient) const {
    return is_tensor ? Vec3{dot(rows[0], gradient), dot(rows[1], gradient), dot(rows[2], gradient)}
                     : scalar * gradient;
  }
};

/// The element's extent along a direction, as that of a box with the same spread.
double extent(const Element& element, const Vec3& direction);

/// The conductivity along a facet when no heat may cross it.
LocalConductivity along_facet(const LocalConductivity& conductivity, const Vec3& normal);

/// Sets `load` to one row of (f, Π⁰φ) for each φ, from a first row of the means of f m, and returns that.
std::span<double> make_load(const Element& element, const Matrix& moments, Matrix& load);

/// Turns the sums of a mass matrix's rows into a lumped one with the same total. Those of a concave cell may
/// be negative, so the smallest are raised.
void lump(std::span<double> row_sums);

/// Computes the bilinear forms of one element, as matrices over its DOFs.
class LocalForms {
 public:
  explicit LocalForms(Stabilization stabilization) : stabilization_(stabilization) {}

  /// Sets the whole matrix to (K Π⁰ₖ₋₁∇u, Π⁰ₖ₋₁∇v) and its stabilisation.
  void diffusion(const Element& element, const CellLayout& layout, const LocalConductivity& conductivity,
                 Matrix& matrix) {
    diffusion(element, &layout, conductivity, matrix);
  }
  /// Sets `flow` to K times the columns of `gradient`.
  void conduct(const Element& element, const LocalConductivity& conductivity, const Matrix& gradient,
               Matrix& flow);
  /// The mean of K∇φ_j for each j, in the cell of the last diffusion().
  void mean_flows(const Element& element, const LocalConductivity& conductivity,
                  std::vector<Vec3>& flows) const;

  /// Sets the whole matrix to (w Π⁰u, Π⁰v), where `weighted_mass` holds the means of w m_i m_j. Only the
  /// stabilised form is definite.
  void mass(const Element& element, const Matrix& weighted_mass, bool stabilized, Matrix& matrix) {
    mass_stabilized_by(stabilized ? weighted_mass[0][0] : 0, element, weighted_mass, matrix);
  }
  /// The same with another mean of w in the stabilisation.
  void mass_stabilized_by(double weight, const Element& element, const Matrix& weighted_mass, Matrix& matrix);

 private:
  /// The work of one dimension, since a cell's form calls on those of its faces.
  struct Level {
    Matrix flow;
    Matrix weights;
    Matrix facet;
    Matrix projection;
  };

  /// A facet has no layout.
  void diffusion(const Element& element, const CellLayout* layout, const LocalConductivity& conductivity,
                 Matrix& matrix);

  void weigh_by_facets(const Element& element, const LocalConductivity& conductivity, bool is_face,
                       Level& level);
  void weigh_each_dof(const Element& element, const CellLayout& layout, const LocalConductivity& conductivity,
                      Matrix& weights);
  /// Π∇ in the norm of a tensor K.
  void project_energy(const Element& element, const LocalConductivity& conductivity, Level& level);
  /// Adds (I - D P)ᵀ W (I - D P) to the lower triangle.
  void add_stabilization(const Element& element, const Matrix& projection, const Matrix& weights,
                         Matrix& matrix);

  Stabilization stabilization_;
  std::array<Level, 4> levels_;
  Matrix left_;
  Matrix right_;
  Matrix small_;
  Matrix slopes_;
  std::vector<double> shares_;
};

}  // namespace vem
