#include "vem/agglomeration/simplify.hpp"

#include <algorithm>

#include "vem/base/disjoint_sets.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/loops.hpp"

namespace vem {
namespace {

// Faces whose normals are further apart than this are not worth testing for flatness.
constexpr double nearly_parallel = 0.99;

/// Fuses the faces between one pair of cells, on one thread.
class FaceFuser {
 public:
  FaceFuser(const Mesh* fine, const CoarseFaces* faces) : fine_(*fine), faces_(*faces) {}

  /// Sets each face's leader to the lowest face that it fuses with, and appends each new loop, led by that
  /// face.
  void fuse(std::span<const Index> faces, std::span<Index> leaders, Lists& fused) {
    pieces_.resize(faces.size());
    for (std::size_t i = 0; i < faces.size(); ++i) {
      const auto loop = faces_.loops[faces[i]];
      pieces_[i].normal = normalized(area_vector(fine_.points, loop));
      pieces_[i].loop.assign(loop.begin(), loop.end());
      pieces_[i].faces = {faces[i]};
    }
    fuse_whole_patches();
    for (bool changed = true; std::exchange(changed, false);) {
      for (Index i = 0; i < count(pieces_); ++i) {
        for (Index j = i + 1; j < count(pieces_); ++j)
          changed |= are_adjacent(i, j) && try_fusing(std::array{i, j});
      }
    }
    for (const Piece& piece : pieces_) {
      if (piece.faces.size() < 2) continue;
      for (const Index face : piece.faces) leaders[face] = piece.faces[0];
      fused.values.push_back(piece.faces[0]);
      fused.push_back(piece.loop);
    }
  }

 private:
  struct Piece {
    Vec3 normal;
    std::vector<Index> loop;
    std::vector<Index> faces;
  };

  [[nodiscard]] bool are_adjacent(Index i, Index j) const {
    const Piece& a = pieces_[i];
    const Piece& b = pieces_[j];
    if (a.faces.empty() || b.faces.empty() || dot(a.normal, b.normal) < nearly_parallel) return false;
    const auto in_b = [&](Index vertex) {
      return std::find(b.loop.begin(), b.loop.end(), vertex) != b.loop.end();
    };
    return std::count_if(a.loop.begin(), a.loop.end(), in_b) >= 2;
  }

  // A fan of triangles can be convex as a whole though no two of them are.
  void fuse_whole_patches() {
    patches_.reset(count(pieces_));
    bool any = false;
    for (Index i = 0; i < count(pieces_); ++i) {
      for (Index j = i + 1; j < count(pieces_); ++j) any |= are_adjacent(i, j) && patches_.join(i, j);
    }
    for (Index root = 0; any && root < count(pieces_); ++root) {
      members_.clear();
      for (Index i = root; i < count(pieces_); ++i) {
        if (patches_.root(i) == root) members_.push_back(i);
      }
      if (members_.size() > 2) try_fusing(members_);
    }
  }

  bool try_fusing(std::span<const Index> members) {
    arrows_.clear();
    corners_.clear();
    for (const Index member : members) {
      Index from = pieces_[member].loop.back();
      for (const Index to : pieces_[member].loop) arrows_.push_back({std::exchange(from, to), to});
      corners_.insert(corners_.end(), pieces_[member].loop.begin(), pieces_[member].loop.end());
    }
    cancel_opposite_arrows(arrows_);
    if (!chain_one_loop(arrows_, loop_)) return false;
    const double margin = fusing_tolerance(fine_, loop_);
    if (!is_flat(fine_.points, loop_, margin) || !is_convex(fine_.points, loop_, margin)) return false;
    const Vec3 normal = normalized(area_vector(fine_.points, loop_));
    const auto is_level = [&](Index corner) {
      return std::abs(dot(fine_.points[corner] - fine_.points[loop_[0]], normal)) <= margin;
    };
    if (!std::all_of(corners_.begin(), corners_.end(), is_level)) return false;

    Piece& keeper = pieces_[members[0]];
    keeper.loop = loop_;
    for (const Index member : members.subspan(1)) {
      keeper.faces.insert(keeper.faces.end(), pieces_[member].faces.begin(), pieces_[member].faces.end());
      pieces_[member].faces.clear();
    }
    return true;
  }

  const Mesh& fine_;
  const CoarseFaces& faces_;
  std::vector<Piece> pieces_;
  DisjointSets patches_;
  std::vector<Index> members_;
  std::vector<Arrow> arrows_;
  std::vector<Index> corners_;
  std::vector<Index> loop_;
};

/// Keeps the faces that lead themselves, with the loops that loop_of(face, loops) appends.
template <class LoopOf>
void keep_leaders(CoarseFaces& faces, std::span<const Index> leaders, const LoopOf& loop_of) {
  CoarseFaces kept;
  std::vector<Index> numbers(leaders.size(), none);
  for (Index face = 0; face < count(leaders); ++face) {
    if (leaders[face] != face) continue;
    numbers[face] = kept.loops.size();
    loop_of(face, kept.loops);
    kept.cells.push_back(faces.cells[face]);
    kept.tags.push_back(faces.tags[face]);
  }
  kept.labels = std::move(faces.labels);
  for (Index& label : kept.labels) label = label == none ? none : numbers[leaders[label]];
  faces = std::move(kept);
}

bool touches_merged_cell(const CoarseFaces& faces, const std::vector<bool>& merged, Index face) {
  const auto [first, second] = faces.cells[face];
  return merged[first] || (second != none && merged[second]);
}

void fuse_faces(const Mesh& fine, const std::vector<bool>& merged, CoarseFaces& faces,
                const Progress& progress) {
  std::vector<Index> owners(faces.loops.size(), none);
  for (Index face = 0; face < count(owners); ++face) {
    if (faces.tags[face] != CoarseFaces::never_fuses && touches_merged_cell(faces, merged, face))
      owners[face] = faces.cells[face][0];
  }
  Lists cell_faces = group_by(owners, count(merged));
  std::vector<Index> leaders(owners.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  PerThread<FaceFuser> fusers(&fine, &faces);
  const auto fuse_cell = [&](Index cell, Lists& fused, int thread) {
    const auto own = cell_faces[cell];
    const auto kind = [&](Index face) { return std::pair(faces.cells[face][1], faces.tags[face]); };
    std::sort(own.begin(), own.end(),
              [&](Index a, Index b) { return std::pair(kind(a), a) < std::pair(kind(b), b); });
    for (auto begin = own.begin(), end = begin; begin != own.end(); begin = end) {
      end = std::find_if(begin, own.end(), [&](Index face) { return kind(face) != kind(*begin); });
      if (end - begin > 1) fusers[thread].fuse(std::span(begin, end), leaders, fused);
    }
  };
  const Lists fused = parallel_lists(cell_faces.size(), 8 * heavy_grain, fuse_cell, progress);
  std::vector<Index> new_loops(owners.size(), none);
  for (Index i = 0; i < fused.size(); ++i) new_loops[fused[i][0]] = i;
  keep_leaders(faces, leaders, [&](Index face, Lists& loops) {
    loops.push_back(new_loops[face] == none ? faces.loops[face] : fused[new_loops[face]].subspan(1));
  });
}

/// What decides whether a vertex can go.
struct Star {
  std::array<Index, 2> neighbours{none, none};
  /// In 2D, the edges to them.
  std::array<Index, 2> faces{none, none};
  bool is_needed = false;
  bool is_on_merged_cell = false;

  void add(Index neighbour, Index face) {
    const int slot = neighbours[0] == none || neighbours[0] == neighbour ? 0 : 1;
    is_needed |= neighbours[slot] != none && neighbours[slot] != neighbour;
    neighbours[slot] = neighbour;
    faces[slot] = face;
  }
};

void fuse_edges(const Mesh& fine, const std::vector<bool>& merged, const std::vector<bool>& pinned,
                CoarseFaces& faces) {
  const bool is_2d = fine.dimension == 2;
  std::vector<Star> stars(fine.vertex_count());
  for (Index face = 0; face < faces.loops.size(); ++face) {
    Index from = faces.loops[face].back();
    for (const Index to : faces.loops[face]) {
      stars[from].add(to, face);
      stars[to].add(std::exchange(from, to), face);
      stars[to].is_on_merged_cell |= touches_merged_cell(faces, merged, face);
    }
  }
  DisjointSets runs(faces.loops.size());
  std::vector<bool> removed(stars.size(), false);
  for (Index vertex = 0; vertex < count(stars); ++vertex) {
    const Star& star = stars[vertex];
    if (star.is_needed || !star.is_on_merged_cell || pinned[vertex]) continue;
    if (is_2d && faces.tags[star.faces[0]] != faces.tags[star.faces[1]]) continue;
    const auto [a, b] = star.neighbours;
    if (!is_straight(fine.points[a], fine.points[vertex], fine.points[b],
                     fusing_tolerance(fine, star.neighbours)))
      continue;
    removed[vertex] = true;
    std::replace(stars[a].neighbours.begin(), stars[a].neighbours.end(), vertex, b);
    std::replace(stars[b].neighbours.begin(), stars[b].neighbours.end(), vertex, a);
    if (is_2d) runs.join(star.faces[0], star.faces[1]);
  }

  std::vector<Index> leaders(faces.loops.size());
  for (Index face = 0; face < count(leaders); ++face) leaders[face] = runs.root(face);
  // In 2D a fused edge runs from the first kept start among its parts to the last kept end.
  for (Index face = 0; is_2d && face < count(leaders); ++face) {
    for (int end = 0; end < 2; ++end) {
      if (!removed[faces.loops[face][end]]) faces.loops[leaders[face]][end] = faces.loops[face][end];
    }
  }
  keep_leaders(faces, leaders, [&](Index face, Lists& loops) {
    std::copy_if(faces.loops[face].begin(), faces.loops[face].end(), std::back_inserter(loops.values),
                 [&](Index vertex) { return !removed[vertex]; });
    loops.close_list();
  });
}

}  // namespace

bool is_on_rim(const Mesh& mesh, std::span<const Index> vertex_tags, Index face) {
  if (vertex_tags.empty() || !mesh.is_boundary(face)) return false;
  const auto loop = mesh.face_vertices[face];
  return std::any_of(loop.begin(), loop.end(),
                     [&](Index vertex) { return vertex_tags[vertex] != vertex_tags[loop[0]]; });
}

std::vector<bool> pinned_vertices(const Mesh& mesh, std::span<const Index> vertex_tags) {
  std::vector<bool> pinned = mesh.sharing.shared_vertices;
  pinned.resize(mesh.vertex_count(), false);
  for (Index face = 0; !vertex_tags.empty() && face < mesh.face_count(); ++face) {
    if (!is_on_rim(mesh, vertex_tags, face)) continue;
    for (const Index vertex : mesh.face_vertices[face]) pinned[vertex] = true;
  }
  return pinned;
}

double fusing_tolerance(const Mesh& mesh, std::span<const Index> vertices) {
  return tolerance(bounds(mesh.points, vertices).diagonal(), mesh.precision) / 2;
}

void simplify(const Mesh& fine, const std::vector<bool>& merged, const std::vector<bool>& pinned,
              CoarseFaces& faces, const Progress& progress) {
  if (fine.dimension == 3) fuse_faces(fine, merged, faces, progress);
  fuse_edges(fine, merged, pinned, faces);
}

}  // namespace vem
