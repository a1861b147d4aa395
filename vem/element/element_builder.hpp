#pragma once

#include <deque>

#include "vem/element/dof_map.hpp"
#include "vem/element/local_forms.hpp"

namespace vem {

/// Builds the elements of a mesh on one thread. It remembers recent faces, so visit cells in DofMap's order.
/// What it returns lasts until the next cell.
class ElementBuilder {
 public:
  explicit ElementBuilder(const DofMap& dofs, Stabilization stabilization = Stabilization::automatic);

  const Element& cell(Index cell);
  /// The projectors of the cell built last.
  [[nodiscard]] const Projector& projector() const { return cell_projector_; }
  [[nodiscard]] const CellLayout& layout() const { return layout_; }
  /// A face's frame and DOFs depend on the face alone, so both of its cells and both ranks agree on them.
  Element face(Index face);
  /// Frees the faces for reuse, if there are many. cell() calls it.
  void forget_old_faces();

 private:
  struct StoredFace {
    Index face = none;
    Element element;
    std::vector<Index> dofs;
    Projections projections;
    Matrix to_textbook;
  };

  /// Appends the edge's DOFs to `storage`, which must have room for them.
  Element edge(Index from, Index to, Index edge, std::vector<Index>& storage) const;
  /// Replaces `sides_` by the edges of a loop.
  void gather_edges(std::span<const Index> loop, std::span<const Index> edges);
  [[nodiscard]] Frame make_frame(int dimension, const CellMoments& moments,
                                 std::span<const Index> vertices) const;
  /// Finds MomentBlock::to_textbook for the element that the projector built last.
  void relate_to_textbook(const Frame& frame, const Projector& projector, std::span<const Index> vertices,
                          Matrix& result);
  void lay_out(Index cell);
  void build_polygon_face(Index face, StoredFace& stored);

  const DofMap& dofs_;
  const Entities& entities_;
  const Mesh& mesh_;
  int order_;
  bool needs_textbook_moments_;
  Projections edge_projections_;
  Projector face_projector_;
  Projector cell_projector_;

  std::vector<Index> slots_;
  std::deque<StoredFace> faces_;
  Index faces_in_use_ = 0;

  Element cell_;
  std::vector<Index> cell_dofs_;
  Projections cell_projections_;
  CellLayout layout_;
  Matrix cell_to_textbook_;
  Matrix conversion_;
  std::vector<Facet> facets_;
  std::vector<Facet> sides_;
  std::vector<Index> side_dofs_;
  std::vector<Index> loop_;
  std::vector<Index> loop_edges_;
};

}  // namespace vem
