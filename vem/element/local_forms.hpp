#pragma once

#include "vem/element/projector.hpp"

namespace vem {

enum class Stabilization { automatic, dofi_dofi };

/// DOFs that follow one another in an element and belong to one face, or to the cell itself.
struct MomentBlock {
  int first = 0;
  int size = 0;
  /// For dofi-dofi above order 2: turns them into the textbook's moments against scaled monomials.
  const Matrix* to_textbook = nullptr;
};

/// What the stabilisation needs to know of a cell.
struct CellLayout {
  double diameter = 0;
  /// The cell's own comes last.
  std::vector<MomentBlock> moments;
};

/// A conductivity as one element sees it.
struct LocalConductivity {
  /// Along the element's axes. Where it varies, its mean.
  std::array<std::array<double, 3>, 3> tensor{};
  /// For a scalar that varies within the element, its mean against each m_i m_j of degree below the order.
  const Matrix* varying = nullptr;
};

/// Adds the bilinear forms of one element to the lower triangle of a matrix over its DOFs.
class LocalForms {
 public:
  explicit LocalForms(Stabilization stabilization) : stabilization_(stabilization) {}

  /// (K Π⁰ₖ₋₁∇u, Π⁰ₖ₋₁∇v) and its stabilisation.
  void add_diffusion(const Element& element, const Projector& projector, const CellLayout& layout,
                     const LocalConductivity& conductivity, Matrix& matrix);
  /// The mean of K∇φ_j along each axis, for the element of the last add_diffusion.
  [[nodiscard]] double mean_flow(int axis, int dimension, int j) const {
    return flow_[axis * (flow_.rows() / dimension)][j];
  }

  /// (w Π⁰u, Π⁰v), where `weighted_mass` holds the means of w m_i m_j.
  void add_mass(const Element& element, const Matrix& weighted_mass, Matrix& matrix);
  /// Keeps the mass matrix of a cell definite, for a weight of this mean.
  void stabilize_mass(const Element& element, double mean_weight, Matrix& matrix);

 private:
  void choose_automatic_weights(const Element& element, const CellLayout& layout, double conductivity,
                                const Matrix& consistency);
  /// (I - D P)ᵀ W (I - D P), where W is diag(weights_), or Tᵀ diag(weights_) T on a block with a matrix T.
  void add_stabilization(const Element& element, const Matrix& projection,
                         std::span<const MomentBlock> blocks, Matrix& matrix);

  Stabilization stabilization_;
  Matrix flow_;
  Matrix left_;
  Matrix right_;
  Matrix small_;
  std::vector<double> weights_;
};

}  // namespace vem
