#include "vem/element/element_builder.hpp"

#include <algorithm>

#include <bit>
#include "vem/element/true_moments.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/curved_cells.hpp"

namespace vem {
namespace {

// Enough for the faces of a run of cells, and few enough to stay in the cache.
constexpr Index remembered_faces = 768;

double simplex_measure(std::span<const Vec3> corners) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  return corners.size() == 3 ? norm(normal) / 2 : std::abs(dot(normal, corners[3] - corners[0])) / 6;
}

}  // namespace

ElementBuilder::ElementBuilder(const DofMap& dofs, Stabilization stabilization)
    : dofs_(dofs),
      entities_(dofs.entities()),
      mesh_(dofs.mesh()),
      stabilization_(stabilization),
      store_(dofs.store()),
      slots_(mesh_.face_count(), none) {}

OwnMoments ElementBuilder::own_moments(int dimension, Index index) const {
  if (entities_.order() == 1) return {};
  const Index entity = entities_.at(dimension, index);
  return {dofs_.first(entity), entities_.dof_count(entity)};
}

void ElementBuilder::add_moment_block(std::span<const Index> vertices, Stored& stored) {
  const Frame& frame = stored.element.frame;
  const auto [first, size] = own_moments(frame.dimension, stored.index);
  if (size <= 1) return;
  textbook_frame(frame.dimension, frame.origin, mesh_.points, vertices)
      .restrict_to(frame, stored.element.order - 2, conversion_);
  stored.to_textbook.reset(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      for (int k = j; k < size; ++k)
        stored.to_textbook[i][j] += conversion_[k][i] * stored.element.projections->mass_factor[k][j];
    }
  }
  layout_.moments.push_back({column_of(cell_.dofs, first), &stored.to_textbook});
}

void ElementBuilder::lay_out(Index cell) {
  layout_.diameter = diameter(mesh_.points, mesh_.cell_vertices[cell]);
  layout_.moments.clear();
  for (const Index face : mesh_.cell_faces[cell]) {
    if (mesh_.dimension == 3) add_moment_block(mesh_.face_vertices[face], faces_[slots_[face]]);
  }
  add_moment_block(mesh_.cell_vertices[cell], cell_);
}

Element edge_element(const DofMap& dofs, Index from, Index to, Index edge, std::vector<Index>& storage) {
  const Entities& entities = dofs.entities();
  const int order = entities.order(1, edge);
  storage.push_back(dofs.first(from));
  for (int i = 0; i < order - 1; ++i) {
    storage.push_back(dofs.first(entities.at(1, edge)) +
                      (entities.edges().ends[edge][0] == from ? i : order - 2 - i));
  }
  storage.push_back(dofs.first(to));
  const Frame frame = edge_frame(dofs.mesh().points[from], dofs.mesh().points[to]);
  return {frame, 2 / frame.scales[0], order, std::span(storage).last(order + 1), &edge_projections(order)};
}

void ElementBuilder::gather_edges(std::span<const Index> loop, std::span<const Index> edges,
                                  Stored& stored) const {
  const Vec3 normal = normalized(area_vector(mesh_.points, loop));
  stored.facets.clear();
  stored.edge_dofs.clear();
  stored.edge_dofs.reserve(loop.size() * (entities_.order() + 1));
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Element side = edge(loop[i], loop[(i + 1) % loop.size()], edges[i], stored.edge_dofs);
    stored.facets.push_back({side, cross(side.frame.axes[0], normal)});
  }
}

void ElementBuilder::build_lagrange(int dimension, Stored& stored) {
  const int order = entities_.order(dimension, stored.index);
  const int edge_count = dimension == 2 ? 3 : 6;
  std::array<int, 6> orders{order, order, order, order, order, order};
  std::array<Vec3, 4> places;
  stored.dofs.clear();
  if (dimension == mesh_.dimension && order == entities_.lowest_order()) {
    // The short way, which stays in the cache.
    const auto nodes = dofs_.nodes_of(stored.index);
    for (int i = 0; i <= dimension; ++i) places[i] = mesh_.points[dofs_.ordered_entities()[nodes[i]]];
    for (const Index node : nodes) {
      for (Index dof = dofs_.node_starts()[node]; dof < dofs_.node_starts()[node + 1]; ++dof)
        stored.dofs.push_back(dof);
    }
  } else {
    const SimplexParts parts = entities_.simplex_parts(dimension, stored.index);
    for (int i = 0; i <= dimension; ++i) places[i] = mesh_.points[parts.corners[i]];
    for (int i = 0; i < edge_count && order > 1; ++i) orders[i] = entities_.order(1, parts.edges[i]);
    loop_.clear();
    entities_.append_simplex(dimension, stored.index, parts, loop_);
    for (const Index entity : loop_) {
      for (int i = 0; i < entities_.dof_count(entity); ++i) stored.dofs.push_back(dofs_.first(entity) + i);
    }
  }
  const auto corners = std::span<const Vec3>(places).first(dimension + 1);
  stored.element = {simplex_frame(corners), simplex_measure(corners), order, stored.dofs,
                    &lagrange_.find(std::span(orders).first(edge_count))};
  if (dimension == mesh_.dimension && mesh_.is_curved(stored.index)) {
    isoparametric_.bend(curved_simplex(mesh_, stored.index, corners), mesh_.bends.degree,
                        key_of_orders(std::span(orders).first(edge_count)), stored.element,
                        stored.projections);
  }
}

void ElementBuilder::build_virtual(int dimension, const CellMoments& moments, std::span<const Index> vertices,
                                   int degree, Stored& stored) {
  stored.unit_stiffness.reset(0, 0);
  stored.element = {.frame = degree == 1 ? textbook_frame(dimension, moments.centroid, mesh_.points, vertices)
                                         : principal_frame(dimension, moments, mesh_.points, vertices),
                    .measure = moments.measure,
                    .order = entities_.order(dimension, stored.index),
                    .facets = stored.facets.data(),
                    .facet_count = count(stored.facets),
                    .unit_stiffness = &stored.unit_stiffness};
  const OwnMoments own = own_moments(dimension, stored.index);
  projector_.list_dofs(stored.element, own, stored.dofs, stored.projections);
  stored.element.dofs = stored.dofs;
  if (!store_) return projector_.project(stored.element, degree, own, stored.projections);
  const ElementStore::Signature signature = signature_of(stored, vertices, degree);
  stored.kept = store_->find(signature);
  stored.element.projections = stored.kept.get();
  if (stored.kept) return;
  projector_.project(stored.element, degree, own, stored.projections);
  store_->keep(signature, stored.projections);
}

ElementStore::Signature ElementBuilder::signature_of(const Stored& stored, std::span<const Index> vertices,
                                                     int degree) const {
  std::uint64_t hash = 0;
  const auto add = [&](std::uint64_t bits) { hash = scramble(hash + 1 + bits); };
  const auto add_point = [&](const Vec3& point) {
    for (int axis = 0; axis < 3; ++axis) add(std::bit_cast<std::uint64_t>(point[axis]));
  };
  for (const int number : {degree, stored.element.order, count(stored.dofs)}) add(number);
  for (const Index vertex : vertices) add_point(mesh_.points[vertex]);
  for (const Facet& facet : stored.facets) {
    add(facet.element.order);
    add(facet.element.dofs.size());
    add_point(facet.element.frame.origin);
    add_point(facet.element.frame.axes[0]);
    add_point(facet.element.frame.axes[1]);
    if (facet.bend == nullptr) continue;
    for (const CurvedSimplex::Term& term : facet.bend->terms) add_point(term.vector);
  }
  for (const int column : stored.projections.facet_columns) add(column);
  return hash;
}

void ElementBuilder::build_polygon_face(Stored& stored) {
  const Index face = stored.index;
  if (entities_.is_lagrange(2, face)) return build_lagrange(2, stored);
  standard_loop(mesh_, face, loop_, loop_edges_);
  for (Index& edge : loop_edges_)
    edge = entities_.order() > 1 ? entities_.edges().face_edges[face][edge] : none;
  gather_edges(loop_, loop_edges_, stored);
  int degree = entities_.order(2, face);
  for (const Index cell : mesh_.face_cells[face]) {
    if (cell != none) degree = std::max(degree, entities_.order(3, cell));
  }
  build_virtual(2, polygon_moments(mesh_.points, loop_), loop_, degree, stored);
}

const Element& ElementBuilder::face(Index face) {
  if (slots_[face] != none) return faces_[slots_[face]].element;
  if (faces_in_use_ == count(faces_)) faces_.emplace_back();
  slots_[face] = faces_in_use_;
  Stored& stored = faces_[faces_in_use_++];
  stored.index = face;
  if (mesh_.dimension == 3) {
    build_polygon_face(stored);
  } else {
    stored.dofs.clear();
    stored.element = edge(mesh_.face_vertices[face][0], mesh_.face_vertices[face][1], face, stored.dofs);
  }
  return stored.element;
}

void ElementBuilder::forget_old_faces() {
  if (!lagrange_.forget_if_many() && faces_in_use_ < remembered_faces) return;
  while (faces_in_use_ > 0) slots_[faces_[--faces_in_use_].index] = none;
}

const Element& ElementBuilder::cell(Index cell) {
  forget_old_faces();
  const auto vertices = mesh_.cell_vertices[cell];
  cell_.index = cell;
  if (entities_.is_lagrange(mesh_.dimension, cell)) {
    build_lagrange(mesh_.dimension, cell_);
    return cell_.element;
  }
  if (mesh_.dimension == 2) {
    gather_edges(vertices, mesh_.cell_faces[cell], cell_);
  } else {
    cell_.facets.clear();
    for (const Index side : mesh_.cell_faces[cell]) {
      const Vec3 normal = normalized(face_vector(mesh_, side));
      cell_.facets.push_back({face(side), mesh_.points_outward(side, cell) ? normal : -normal});
    }
  }
  for (Index i = 0; i < count(cell_.facets) && !mesh_.bends.shapes.empty(); ++i) {
    const Index side = mesh_.cell_faces[cell][i];
    cell_.facets[i].bend = mesh_.bend(side);
    cell_.facets[i].moment_count = mesh_.dimension == 3 ? own_moments(2, side).size : 0;
  }
  build_virtual(mesh_.dimension, true_moments(mesh_, cell), vertices, entities_.order(mesh_.dimension, cell),
                cell_);
  if (stabilization_ == Stabilization::dofi_dofi) lay_out(cell);
  return cell_.element;
}

}  // namespace vem
