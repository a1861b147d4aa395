#include "vem/agglomeration/coarsen.hpp"

#include <algorithm>

#include "vem/agglomeration/simplify.hpp"
#include "vem/agglomeration/stacked_cells.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

/// Each face leaves its lower cell, so that the faces between two cells all turn the same way.
CoarseFaces surviving_faces(const Mesh& fine, std::span<const Index> labels,
                            const AgglomerateOptions& options) {
  CoarseFaces faces;
  faces.labels.assign(fine.face_count(), none);
  for (Index face = 0; face < fine.face_count(); ++face) {
    const auto [inside, outside] = fine.face_cells[face];
    std::array<Index, 2> cells{labels[inside], outside == none ? none : labels[outside]};
    if (cells[0] == cells[1]) continue;
    faces.labels[face] = faces.loops.size();
    faces.loops.push_back(fine.face_vertices[face]);
    if (cells[1] != none && cells[1] < cells[0]) {
      std::swap(cells[0], cells[1]);
      const auto loop = faces.loops[faces.labels[face]];
      std::reverse(loop.begin(), loop.end());
    }
    faces.cells.push_back(cells);
    const Index tag = options.face_tags.empty() ? none : options.face_tags[face];
    const bool must_stay =
        fine.is_cut(face) || fine.bend(face) != nullptr || is_on_rim(fine, options.vertex_tags, face);
    faces.tags.push_back(must_stay ? CoarseFaces::never_fuses : tag);
  }
  return faces;
}

/// Puts the edges of a polygon in order round it, and appends its loop.
void trace_polygon(Mesh& mesh, Index cell, const Mesh& fine, std::span<const Index> face_labels,
                   std::span<const Index> old_cells, Lists& loops) {
  // The direction comes from an old cell, as neighbours on a one-sided surface do not all turn alike.
  Index at = none;
  Index first_face = none;
  for (const Index old : old_cells) {
    const auto edges = fine.cell_faces[old];
    for (std::size_t i = 0; i < edges.size() && at == none; ++i) {
      if ((first_face = face_labels[edges[i]]) == none) continue;
      const auto ends = mesh.face_vertices[first_face];
      const auto corners = fine.cell_vertices[old];
      const Vec3 along = fine.points[corners[(i + 1) % edges.size()]] - fine.points[corners[i]];
      at = ends[dot(mesh.points[ends[1]] - mesh.points[ends[0]], along) > 0 ? 0 : 1];
    }
  }
  const auto faces = mesh.cell_faces[cell];
  std::iter_swap(faces.begin(), std::find(faces.begin(), faces.end(), first_face));
  for (auto next = faces.begin(); next != faces.end(); ++next) {
    const auto touches = [&](Index face) {
      return mesh.face_vertices[face][0] == at || mesh.face_vertices[face][1] == at;
    };
    std::iter_swap(next, std::find_if(next, faces.end() - 1, touches));
    loops.values.push_back(at);
    at ^= mesh.face_vertices[*next][0] ^ mesh.face_vertices[*next][1];
  }
  loops.close_list();
}

void keep_used_vertices(const Mesh& fine, Agglomeration& result) {
  Mesh& mesh = result.mesh;
  std::vector<Index> numbers(fine.vertex_count(), none);
  for (const Index vertex : mesh.face_vertices.values) numbers[vertex] = 0;
  for (Index vertex = 0; vertex < fine.vertex_count(); ++vertex) {
    if (numbers[vertex] == none) continue;
    numbers[vertex] = mesh.vertex_count();
    mesh.points.push_back(fine.points[vertex]);
    result.vertex_origins.push_back(vertex);
  }
  for (Index& vertex : mesh.face_vertices.values) vertex = numbers[vertex];
}

void keep_sharing(const Mesh& fine, Agglomeration& result) {
  Sharing& sharing = result.mesh.sharing;
  sharing.communicator = fine.communicator();
  if (!sharing.communicator.distributed()) return;
  for (const Index vertex : result.vertex_origins) {
    sharing.vertex_ids.push_back(fine.vertex_id(vertex));
    sharing.shared_vertices.push_back(fine.is_shared(vertex));
  }
  sharing.face_ranks.assign(result.mesh.face_count(), none);
  for (Index face = 0; face < fine.face_count(); ++face) {
    if (fine.is_cut(face)) sharing.face_ranks[result.face_labels[face]] = fine.sharing.face_ranks[face];
  }
}

void keep_bends(const Mesh& fine, Agglomeration& result) {
  Bends& bends = result.mesh.bends;
  bends.degree = fine.bends.degree;
  for (Index face = 0; face < count(fine.bends.of_faces); ++face) {
    if (fine.bend(face) == nullptr || result.face_labels[face] == none) continue;
    bends.of_faces.resize(result.mesh.face_count(), none);
    bends.of_faces[result.face_labels[face]] = count(bends.shapes);
    bends.shapes.push_back(*fine.bend(face));
  }
}

void list_cells(const Mesh& fine, const Lists& members, Agglomeration& result) {
  Mesh& mesh = result.mesh;
  std::vector<Index> side_cells;
  side_cells.reserve(2 * mesh.face_cells.size());
  for (const auto& cells : mesh.face_cells) side_cells.insert(side_cells.end(), cells.begin(), cells.end());
  mesh.cell_faces = group_by(side_cells, members.size());
  for (Index& side : mesh.cell_faces.values) side /= 2;
  mesh.cell_vertices =
      parallel_lists(members.size(), light_grain, [&](Index cell, Lists& lists, int /*thread*/) {
        if (mesh.dimension == 2)
          return trace_polygon(mesh, cell, fine, result.face_labels, members[cell], lists);
        for (const Index face : mesh.cell_faces[cell]) {
          for (const Index vertex : mesh.face_vertices[face]) {
            if (std::find(lists.values.begin() + lists.offsets.back(), lists.values.end(), vertex) ==
                lists.values.end())
              lists.values.push_back(vertex);
          }
        }
        lists.close_list();
      });
  for (Index cell = 0; mesh.dimension == 2 && cell < mesh.cell_count(); ++cell) {
    for (std::size_t i = 0; i < mesh.cell_faces[cell].size(); ++i) {
      const Index face = mesh.cell_faces[cell][i];
      const auto ends = mesh.face_vertices[face];
      if (mesh.points_outward(face, cell) && ends[0] != mesh.cell_vertices[cell][i])
        std::swap(ends[0], ends[1]);
    }
  }
}

}  // namespace

Agglomeration coarsen(const Mesh& fine, std::span<const Index> labels, const AgglomerateOptions& options,
                      const Progress& progress) {
  Agglomeration result{{fine.dimension, {}, fine.precision}};
  std::vector<Index> numbers(fine.cell_count(), none);
  std::vector<bool> merged;
  result.labels.reserve(labels.size());
  for (const Index label : labels) {
    if (numbers[label] == none) {
      numbers[label] = count(merged);
      merged.push_back(false);
    } else {
      merged[numbers[label]] = true;
    }
    result.labels.push_back(numbers[label]);
  }
  CoarseFaces faces = surviving_faces(fine, result.labels, options);
  if (options.simplify) {
    std::vector<bool> pinned = pinned_vertices(fine, options.vertex_tags);
    for (Index face = 0; face < count(fine.bends.of_faces); ++face) {
      if (fine.bend(face) == nullptr || faces.labels[face] == none) continue;
      for (const Index vertex : fine.face_vertices[face]) pinned[vertex] = true;
    }
    protect_stacked_cells(fine, result.labels, options.anisotropic_cells, count(merged), faces, pinned);
    simplify(fine, merged, pinned, faces, progress.part(0.2, 0.7));
  }
  result.mesh.face_vertices = std::move(faces.loops);
  result.mesh.face_cells = std::move(faces.cells);
  result.face_labels = std::move(faces.labels);
  keep_used_vertices(fine, result);
  list_cells(fine, group_by(result.labels, count(merged)), result);
  keep_sharing(fine, result);
  keep_bends(fine, result);
  return result;
}

}  // namespace vem
