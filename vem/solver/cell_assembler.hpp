#pragma once

#include "vem/element/element_builder.hpp"
#include "vem/linear/coarse_space.hpp"
#include "vem/problem/boundary.hpp"
#include "vem/problem/conductivity.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/problem/gaps.hpp"
#include "vem/results/bounds.hpp"

namespace vem {

/// The parts of the system, each of which is assembled again only if it depends on time or on T().
struct Parts {
  bool matrices = false;
  bool source = false;
  bool boundary_load = false;

  Parts operator|(const Parts& b) const {
    return {matrices || b.matrices, source || b.source, boundary_load || b.boundary_load};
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

/// Heat enters through a boundary row at its supply minus the sum of weight × DOF. The row none stands
/// for a source that uses T().
struct RowSupply {
  Index row;
  Supply supply;
  Index face;
};
struct RowWeight {
  Index row;
  Index dof;
  double weight;
  Index face;
};

/// Rough integrals of the size of the data, against which the quadrature weighs its errors.
struct DataScales {
  double source = 0;
  /// For each row, that of its supply and that of its coefficient.
  std::vector<std::array<double, 2>> rows;
};

/// What one cell, with its Neumann and Robin faces, adds to the system.
struct CellTerms {
  std::vector<Index> dofs;
  /// K + σM, with the cell's condensed moments eliminated as System describes.
  Matrix stiffness;
  Matrix mass;
  std::vector<double> source;
  Supply total_source;
  std::vector<double> boundary_load;
  /// ∫ r φ
  std::vector<double> reaction;
  std::vector<LinearDof> linear;
  /// For each DOF, its share in the cell's mean and in the three components of its mean flux. Empty unless
  /// keeps_summary.
  std::vector<std::array<double, 4>> summary;
  std::vector<RowSupply> supplies;
  std::vector<RowWeight> weights;
  /// The heat that crosses a gap towards its first face is the sum of weight × DOF. Their `row` is the cell.
  std::vector<RowWeight> gap_weights;
  /// Whether a reaction or a Robin face ties the level of u here.
  bool anchored = false;
  /// Whether it is a gap that passes no heat.
  bool is_crack = false;
  /// The error of Π⁰ on a polynomial, which should be rounding.
  double projection_error = 0;
  double conductivity_jump = 1;
};

/// Appends what the element's DOFs are for the functions 1, x, y and z.
void append_linear_dofs(const Element& element, std::vector<LinearDof>& linear);

/// Computes the terms of cells on one thread.
class CellAssembler {
 public:
  explicit CellAssembler(const Discretization& task);

  [[nodiscard]] Parts parts_that_depend_on_time() const;
  [[nodiscard]] Parts parts_that_depend_on_temperature() const;
  void set_time(double time);
  /// Parses the rows again after their values have changed, and the sources too if they are among the parts.
  void reread(const Parts& parts);
  /// All ranks must call it.
  DataScales measure_data(const Parts& parts);
  void assemble(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms);
  /// Whether the cell's summary is worth its memory. If not, summarize() finds it again.
  [[nodiscard]] bool keeps_summary(Index cell) const;
  /// The mean of u and of the flux.
  std::array<double, 4> summarize(Index cell, std::span<const double> u);
  /// Of all that it has assembled.
  [[nodiscard]] DataBounds bounds() const;

 private:
  void add_source(Index cell, const Element& element, double scale, CellTerms& terms);
  /// Adds the term of a loss w u over a cell or a face, whose DOFs are at `columns_`.
  void add_loss(const Element& element, const Matrix& weighted, Index row, Index face, CellTerms& terms);
  void assemble_gap(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms);
  void add_foil(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms);
  void add_matrices(Index cell, const Element& element, CellTerms& terms);
  /// Sets `mass_` to the form for the means of w m_i m_j, and returns the sums of its rows.
  std::span<double> make_mass(const Element& element, const Matrix& weighted);
  void describe(const Element& element, CellTerms& terms);
  void add_natural_faces(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms);
  void add_natural_part(Index face, const Element& side, Index row, const Parts& parts,
                        const DataScales& scales, CellTerms& terms);
  void condense(CellTerms& terms);

  Discretization task_;
  const Mesh& mesh_;
  bool is_lumped_;
  ElementBuilder builder_;
  LocalForms forms_;
  Integrator integrator_;
  MaterialSamplers source_;
  Conductivity conductivity_;
  Sampler reaction_;
  std::optional<MaterialSamplers> capacity_;
  RowSamplers rows_;
  GapElement gap_;
  Matrix load_;
  Matrix mass_;
  Matrix factor_;
  std::vector<int> columns_;
  std::vector<double> probe_;
  std::vector<double> means_;
  std::vector<Vec3> flows_;
};

}  // namespace vem
