#pragma once

#include <array>
#include <span>
#include <vector>
#include "vem/element/linear_dofs.hpp"

namespace vem {

/// The parts of the operators, each of which is assembled again only if it depends on time or on T().
struct Parts {
  bool matrices = false;
  bool source = false;
  bool boundary_load = false;

  [[nodiscard]] bool any() const { return matrices || source || boundary_load; }
  Parts operator|(const Parts& b) const {
    return {matrices || b.matrices, source || b.source, boundary_load || b.boundary_load};
  }
  Parts operator&(const Parts& b) const {
    return {matrices && b.matrices, source && b.source, boundary_load && b.boundary_load};
  }
};

/// An integral of the source or of a row's data.
struct Supply {
  double heat = 0;
  /// The sum of its parts' sizes.
  double size = 0;
  /// An estimate of the quadrature's error.
  double doubt = 0;

  void add(const Supply& other) { *this = {heat + other.heat, size + other.size, doubt + other.doubt}; }
};

// Heat enters through a face of a row at its supply minus the sum of weight × DOF over its losses. The row
// none stands for the source.
struct RowSupply {
  Index row;
  Index face;
  Supply supply;
};
struct RowWeight {
  Index row;
  Index face;
  Index dof;
  double weight;
};

/// The heat that crosses a tie towards its front is the sum of weight × DOF.
struct TieWeight {
  Index tie;
  Index dof;
  double weight;
};

/// What the terms add for one cell, wall or coupling. What none of them has added to is empty.
struct LocalOperators {
  std::vector<Index> dofs;
  /// The assembler fills these two. See SparseMatrix::Block.
  std::vector<Index> rising_dofs;
  std::vector<Index> order;
  Matrix stiffness;
  Matrix mass;
  std::vector<double> load;
  /// ∫ r φ
  std::vector<double> reaction;
  /// The heat that is stored since the history, beyond the mass matrix times the change in u.
  std::vector<double> latent;

  std::vector<RowSupply> supplies;
  std::vector<RowWeight> losses;
  /// The heat that crosses a coupling towards its first face is the sum of weight × DOF.
  std::vector<RowWeight> crossings;
  std::vector<TieWeight> tie_crossings;
  /// What a periodic jump adds to that heat, without a DOF.
  std::vector<TieWeight> tie_offsets;
  /// The ties that pass heat.
  std::vector<Index> conducting_ties;
  /// For each DOF, its share in the cell's mean and in the three components of its mean flux.
  std::vector<std::array<double, 4>> summary;
  std::vector<LinearDof> linear;
  /// Whether a capacity, a reaction or a loss ties the level of u here.
  bool is_anchored = false;
  /// Whether it is a coupling that passes heat.
  bool conducts = false;
  /// The error of Π⁰ on a polynomial, which should be rounding.
  double projection_error = 0;
  double conductivity_jump = 1;

  void start(std::span<const Index> own_dofs);
};

/// Adds a term to a sum that may be empty, and leaves the term undefined.
void add_term(Matrix& term, Matrix& sum);
void add_term(std::span<const double> term, std::vector<double>& sum);

}  // namespace vem
