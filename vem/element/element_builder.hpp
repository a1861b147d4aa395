#pragma once

#include <deque>

#include "vem/element/dof_map.hpp"
#include "vem/element/element_store.hpp"
#include "vem/element/isoparametric.hpp"
#include "vem/element/lagrange.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/element/projector.hpp"

namespace vem {

/// Appends the edge's DOFs to `storage`, which must have room for them.
Element edge_element(const DofMap& dofs, Index from, Index to, Index edge, std::vector<Index>& storage);

/// Builds the elements of a mesh on one thread. It remembers recent faces, so visit cells in DofMap's order.
/// What it returns lasts until the next cell.
class ElementBuilder {
 public:
  explicit ElementBuilder(const DofMap& dofs, Stabilization stabilization = Stabilization::automatic);

  const Element& cell(Index cell);
  /// That of the cell built last. It is filled for dofi-dofi only.
  [[nodiscard]] const CellLayout& layout() const { return layout_; }
  /// A face's frame and DOFs depend on the face alone, so both of its cells and both ranks agree on them.
  const Element& face(Index face);
  Element edge(Index from, Index to, Index edge, std::vector<Index>& storage) const {
    return edge_element(dofs_, from, to, edge, storage);
  }
  /// Frees the faces for reuse, if there are many. cell() calls it.
  void forget_old_faces();

 private:
  /// An element and all that it refers to.
  struct Stored {
    Index index = none;
    Element element;
    std::vector<Index> dofs;
    Projections projections;
    /// Stands in for those, if the store has the element.
    std::shared_ptr<const Projections> kept;
    std::vector<Facet> facets;
    std::vector<Index> edge_dofs;
    Matrix unit_stiffness;
    Matrix to_textbook;
  };

  void gather_edges(std::span<const Index> loop, std::span<const Index> edges, Stored& stored) const;
  [[nodiscard]] OwnMoments own_moments(int dimension, Index index) const;
  void build_lagrange(int dimension, Stored& stored);
  /// Needs the facets. `degree` is the highest order of a cell at the element.
  void build_virtual(int dimension, const CellMoments& moments, std::span<const Index> vertices, int degree,
                     Stored& stored);
  [[nodiscard]] ElementStore::Signature signature_of(const Stored& stored, std::span<const Index> vertices,
                                                     int degree) const;
  void build_polygon_face(Stored& stored);
  void add_moment_block(std::span<const Index> vertices, Stored& stored);
  void lay_out(Index cell);

  const DofMap& dofs_;
  const Entities& entities_;
  const Mesh& mesh_;
  Stabilization stabilization_;
  std::shared_ptr<ElementStore> store_;
  Projector projector_;
  LagrangeElements lagrange_;
  IsoparametricElements isoparametric_;

  std::vector<Index> slots_;
  std::deque<Stored> faces_;
  Index faces_in_use_ = 0;

  Stored cell_;
  CellLayout layout_;
  Matrix conversion_;
  std::vector<Index> loop_;
  std::vector<Index> loop_edges_;
};

}  // namespace vem
