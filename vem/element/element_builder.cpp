#include "vem/element/element_builder.hpp"

#include <algorithm>

#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

// Enough for the faces of a run of cells, and few enough to stay in the cache.
constexpr Index remembered_faces = 768;

}  // namespace

ElementBuilder::ElementBuilder(const DofMap& dofs, Stabilization stabilization)
    : dofs_(dofs),
      entities_(dofs.entities()),
      mesh_(dofs.mesh()),
      order_(entities_.order()),
      needs_textbook_moments_(stabilization == Stabilization::dofi_dofi && order_ > 2),
      edge_projections_(edge_projections(order_)),
      face_projector_(order_),
      cell_projector_(order_),
      slots_(mesh_.face_count(), none) {}

Frame ElementBuilder::make_frame(int dimension, const CellMoments& moments,
                                 std::span<const Index> vertices) const {
  if (order_ == 1) return textbook_frame(dimension, moments.centroid, mesh_.points, vertices);
  return principal_frame(dimension, moments, mesh_.points, vertices);
}

void ElementBuilder::relate_to_textbook(const Frame& frame, const Projector& projector,
                                        std::span<const Index> vertices, Matrix& result) {
  textbook_frame(frame.dimension, frame.origin, mesh_.points, vertices)
      .restrict_to(frame, order_ - 2, conversion_);
  const int size = conversion_.rows();
  result.reset(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      for (int k = j; k < size; ++k) result[i][j] += conversion_[k][i] * projector.mass_factor()[k][j];
    }
  }
}

void ElementBuilder::lay_out(Index cell) {
  layout_.diameter = diameter(mesh_.points, mesh_.cell_vertices[cell]);
  layout_.moments.clear();
  if (order_ == 1) return;
  const auto add_block = [&](Index entity, const Matrix& to_textbook) {
    layout_.moments.push_back({column_of(cell_dofs_, dofs_.first(entity)), entities_.dof_count(entity),
                               needs_textbook_moments_ ? &to_textbook : nullptr});
  };
  for (const Index face : mesh_.cell_faces[cell]) {
    if (mesh_.dimension == 3) add_block(entities_.at(2, face), faces_[slots_[face]].to_textbook);
  }
  if (needs_textbook_moments_)
    relate_to_textbook(cell_.frame, cell_projector_, mesh_.cell_vertices[cell], cell_to_textbook_);
  add_block(entities_.at(mesh_.dimension, cell), cell_to_textbook_);
}

Element ElementBuilder::edge(Index from, Index to, Index edge, std::vector<Index>& storage) const {
  const Vec3 along = mesh_.points[to] - mesh_.points[from];
  const double length = norm(along);
  storage.push_back(dofs_.first(from));
  for (int i = 0; i < order_ - 1; ++i) {
    storage.push_back(dofs_.first(entities_.at(1, edge)) +
                      (entities_.edges().ends[edge][0] == from ? i : order_ - 2 - i));
  }
  storage.push_back(dofs_.first(to));
  const Frame frame{1, mesh_.points[from] + 0.5 * along, {along / length}, {2 / length}};
  return {frame, length, std::span(storage).last(order_ + 1), &edge_projections_};
}

void ElementBuilder::gather_edges(std::span<const Index> loop, std::span<const Index> edges) {
  const Vec3 normal = normalized(area_vector(mesh_.points, loop));
  sides_.clear();
  side_dofs_.clear();
  side_dofs_.reserve(loop.size() * (order_ + 1));
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Element side = edge(loop[i], loop[(i + 1) % loop.size()], order_ > 1 ? edges[i] : none, side_dofs_);
    sides_.push_back({side, cross(side.frame.axes[0], normal)});
  }
}

void ElementBuilder::build_polygon_face(Index face, StoredFace& stored) {
  const auto listed = mesh_.face_vertices[face];
  const Index size = count(listed);
  const auto is_lower = [&](Index a, Index b) { return mesh_.vertex_id(a) < mesh_.vertex_id(b); };
  const auto start =
      static_cast<Index>(std::min_element(listed.begin(), listed.end(), is_lower) - listed.begin());
  const bool forward = is_lower(listed[(start + 1) % size], listed[(start + size - 1) % size]);
  loop_.clear();
  loop_edges_.clear();
  for (Index i = 0; i < size; ++i) {
    const Index at = (start + (forward ? i : size - i)) % size;
    loop_.push_back(listed[at]);
    if (order_ > 1)
      loop_edges_.push_back(entities_.edges().face_edges[face][forward ? at : (at + size - 1) % size]);
  }
  gather_edges(loop_, loop_edges_);
  const CellMoments moments = polygon_moments(mesh_.points, loop_);
  const Frame frame = make_frame(2, moments, loop_);
  const Index first_own = order_ > 1 ? dofs_.first(entities_.at(2, face)) : none;
  face_projector_.build(frame, moments.measure, sides_, first_own, stored.dofs, stored.projections);
  stored.element = {frame, moments.measure, stored.dofs, &stored.projections};
  if (needs_textbook_moments_) relate_to_textbook(frame, face_projector_, loop_, stored.to_textbook);
}

Element ElementBuilder::face(Index face) {
  if (slots_[face] != none) return faces_[slots_[face]].element;
  if (faces_in_use_ == count(faces_)) faces_.emplace_back();
  slots_[face] = faces_in_use_;
  StoredFace& stored = faces_[faces_in_use_++];
  stored.face = face;
  if (mesh_.dimension == 3) {
    build_polygon_face(face, stored);
  } else {
    stored.dofs.clear();
    stored.element = edge(mesh_.face_vertices[face][0], mesh_.face_vertices[face][1], face, stored.dofs);
  }
  return stored.element;
}

void ElementBuilder::forget_old_faces() {
  if (faces_in_use_ < remembered_faces) return;
  while (faces_in_use_ > 0) slots_[faces_[--faces_in_use_].face] = none;
}

const Element& ElementBuilder::cell(Index cell) {
  forget_old_faces();
  const auto vertices = mesh_.cell_vertices[cell];
  const CellMoments moments = cell_moments(mesh_, cell);
  const Frame frame = make_frame(mesh_.dimension, moments, vertices);
  const Index first_own = order_ > 1 ? dofs_.first(entities_.at(mesh_.dimension, cell)) : none;
  if (order_ == 1 && count(vertices) == mesh_.dimension + 1) {
    loop_.assign(vertices.begin(), vertices.end());
    std::sort(loop_.begin(), loop_.end(), [&](Index a, Index b) { return dofs_.first(a) < dofs_.first(b); });
    std::array<Vec3, 4> corners;
    cell_dofs_.resize(loop_.size());
    for (std::size_t i = 0; i < loop_.size(); ++i) {
      corners[i] = mesh_.points[loop_[i]];
      cell_dofs_[i] = dofs_.first(loop_[i]);
    }
    cell_projector_.build_linear_simplex(frame, std::span(corners).first(loop_.size()), cell_projections_);
  } else if (mesh_.dimension == 2) {
    gather_edges(vertices, mesh_.cell_faces[cell]);
    cell_projector_.build(frame, moments.measure, sides_, first_own, cell_dofs_, cell_projections_);
  } else {
    facets_.clear();
    for (const Index side : mesh_.cell_faces[cell]) {
      const Vec3 normal = normalized(face_vector(mesh_, side));
      facets_.push_back({face(side), mesh_.points_outward(side, cell) ? normal : -normal});
    }
    cell_projector_.build(frame, moments.measure, facets_, first_own, cell_dofs_, cell_projections_);
  }
  cell_ = {frame, moments.measure, cell_dofs_, &cell_projections_};
  lay_out(cell);
  return cell_;
}

}  // namespace vem
