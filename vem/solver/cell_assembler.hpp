#pragma once

#include "vem/element/element_builder.hpp"
#include "vem/linear/coarse_space.hpp"
#include "vem/problem/boundary.hpp"
#include "vem/problem/conductivity.hpp"

namespace vem {

/// The parts of the system, each of which is assembled again only if it depends on time.
struct Parts {
  bool matrices = false;
  bool source = false;
  bool boundary_load = false;
};

/// Heat enters through a boundary row at `supply` minus the sum of weight × DOF.
struct RowSupply {
  Index row;
  double supply;
};
struct RowWeight {
  Index row;
  Index dof;
  double weight;
};

/// What one cell, with its Neumann and Robin faces, adds to the system.
struct CellTerms {
  std::vector<Index> dofs;
  Matrix stiffness;
  Matrix mass;
  std::vector<double> source;
  std::vector<double> boundary_load;
  /// ∫ r φ
  std::vector<double> reaction;
  std::vector<LinearDof> linear;
  /// For each DOF, its share in the cell's mean and in the three components of its mean flux.
  std::vector<std::array<double, 4>> summary;
  std::vector<RowSupply> supplies;
  std::vector<RowWeight> weights;
  /// Whether a reaction or a Robin face ties the level of u here.
  bool anchored = false;
  /// The error of Π⁰ on a polynomial, which should be rounding.
  double projection_error = 0;
};

/// Computes the terms of cells on one thread.
class CellAssembler {
 public:
  CellAssembler(const DofMap* dofs, const Problem* problem, const Boundary* boundary,
                const SolveOptions* options);

  [[nodiscard]] Parts parts_that_depend_on_time() const;
  void set_time(double time);
  void assemble(Index cell, const Parts& parts, CellTerms& terms);

 private:
  void add_matrices(Index cell, const Element& element, CellTerms& terms);
  void describe(const Element& element, CellTerms& terms);
  void add_natural_face(Index face, const Parts& parts, CellTerms& terms);
  /// (f, Π⁰φ) for each φ, from the means of f m.
  std::span<const double> load(const Element& element, const Matrix& moments);

  const Mesh& mesh_;
  const Boundary& boundary_;
  int order_;
  ElementBuilder builder_;
  LocalForms forms_;
  Integrator integrator_;
  Sampler source_;
  Conductivity conductivity_;
  Sampler reaction_;
  std::optional<Sampler> capacity_;
  RowSamplers rows_;
  Matrix load_;
  Matrix face_matrix_;
  std::vector<int> columns_;
  std::vector<double> probe_;
};

}  // namespace vem
