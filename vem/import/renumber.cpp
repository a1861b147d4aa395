#include "vem/import/renumber.hpp"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>
#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/spatial_order.hpp"

namespace vem {
namespace {

std::vector<Index> cells_by_place(const Import& import) {
  const Mesh& mesh = import.mesh;
  std::vector<Index> firsts;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (cell == 0 || import.cell_origins[cell] != import.cell_origins[cell - 1]) firsts.push_back(cell);
  }
  std::vector<Vec3> places(firsts.size());
  parallel_for(count(firsts), light_grain, [&](Index i, int /*thread*/) {
    places[i] = bounds(mesh.points, mesh.cell_vertices[firsts[i]]).centre();
  });
  firsts.push_back(mesh.cell_count());
  constexpr unsigned cells_of_a_block = 40000;
  std::vector<Index> order;
  order.reserve(mesh.cell_count());
  for (const Index i : order_in_blocks(
           places, std::min(7, static_cast<int>(std::bit_width(places.size() / cells_of_a_block))))) {
    for (Index cell = firsts[i]; cell < firsts[i + 1]; ++cell) order.push_back(cell);
  }
  return order;
}

std::vector<Index> inverse_of(std::span<const Index> order) {
  std::vector<Index> places(order.size());
  parallel_for(count(order), light_grain, [&](Index place, int /*thread*/) { places[order[place]] = place; });
  return places;
}

void reorder(std::span<const Index> order, Lists& lists) {
  Lists result = lists_of_sizes(count(order), [&](Index place) { return count(lists[order[place]]); });
  parallel_for(count(order), light_grain, [&](Index place, int /*thread*/) {
    Index* next = result[place].data();
    for (const Index value : lists[order[place]]) *next++ = value;
  });
  lists = std::move(result);
}

/// An empty one stays so.
template <class Item>
void reorder(std::span<const Index> order, std::vector<Item>& items) {
  std::vector<Item> result(items.size());
  parallel_for(count(items), light_grain,
               [&](Index place, int /*thread*/) { result[place] = items[order[place]]; });
  items = std::move(result);
}

}  // namespace

void keep_neighbours_together(Import& import) {
  Mesh& mesh = import.mesh;
  // These fit in the cache as they are.
  constexpr Index few_cells = 2000;
  if (mesh.cell_count() < few_cells) return;
  const std::vector<Index> cells = cells_by_place(import);
  reorder(cells, mesh.cell_faces);
  reorder(cells, mesh.cell_vertices);
  reorder(cells, import.cell_origins);
  const std::vector<Index> faces =
      parallel_lists(mesh.cell_count(), light_grain, [&](Index cell, Lists& lists, int /*thread*/) {
        for (const Index face : mesh.cell_faces[cell]) {
          if (mesh.points_outward(face, cells[cell])) lists.values.push_back(face);
        }
        lists.close_list();
      }).values;
  reorder(faces, mesh.face_vertices);
  reorder(faces, mesh.face_cells);
  reorder(faces, mesh.sharing.face_ranks);
  reorder(faces, mesh.bends.of_faces);

  const std::vector<Index> new_cells = inverse_of(cells);
  const std::vector<Index> new_faces = inverse_of(faces);
  parallel_for(mesh.cell_count(), light_grain, [&](Index cell, int /*thread*/) {
    for (Index& face : mesh.cell_faces[cell]) face = new_faces[face];
  });
  parallel_for(mesh.face_count(), light_grain, [&](Index face, int /*thread*/) {
    for (Index& cell : mesh.face_cells[face]) cell = cell == none ? none : new_cells[cell];
  });
  for (FaceCell& attached : import.face_cells) attached.face = new_faces[attached.face];
  for (AbsorbedCell& absorbed : import.absorbed_cells) absorbed.host = new_cells[absorbed.host];
  for (Seam& seam : import.seams) {
    for (Index& cell : seam.cells) cell = new_cells[cell];
  }
}

}  // namespace vem
