#include "vem/mesh/fans.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "vem/base/matching.hpp"
#include "vem/mesh/edges.hpp"
#include "vem/mesh/loops.hpp"

namespace vem {
namespace {

template <class T, class Fold>
void combine_at_shared_vertices(const Mesh& mesh, std::vector<T>& values, const Fold& fold) {
  if (!mesh.communicator().distributed()) return;
  std::vector<Index> shared;
  std::vector<Key> keys;
  std::vector<T> own;
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    if (!mesh.is_shared(vertex)) continue;
    shared.push_back(vertex);
    keys.push_back({mesh.vertex_id(vertex)});
    own.push_back(values[vertex]);
  }
  Matching(mesh.communicator(), keys).combine(own, fold);
  for (Index i = 0; i < count(shared); ++i) values[shared[i]] = own[i];
}

/// The vertices round which the outer faces are no single disc, or may not be for all that this rank knows.
std::vector<int> suspect_vertices(const Mesh& mesh) {
  Lists outer;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (mesh.is_boundary(face)) outer.push_back(mesh.face_vertices[face]);
  }
  const Lists at_vertices = transpose(outer, mesh.vertex_count());
  std::vector<int> suspects(mesh.vertex_count(), 0);
  std::vector<Arrow> rim;
  std::vector<Index> loop;
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    if (at_vertices[vertex].empty()) continue;
    rim.clear();
    for (const Index face : at_vertices[vertex]) {
      const auto corners = outer[face];
      const auto at = std::find(corners.begin(), corners.end(), vertex);
      rim.push_back(
          {at == corners.begin() ? corners.back() : at[-1], at + 1 == corners.end() ? corners[0] : at[1]});
    }
    suspects[vertex] = static_cast<int>(mesh.is_shared(vertex) ||
                                        (mesh.dimension == 2 ? rim.size() > 2 : !chain_one_loop(rim, loop)));
  }
  return suspects;
}

bool any_on_any_rank(const Mesh& mesh, std::span<const int> flags) {
  return mesh.communicator().any(std::find(flags.begin(), flags.end(), 1) != flags.end());
}

}  // namespace

Fans::Fans(const Mesh& mesh, std::vector<int> open_vertices, std::vector<bool> barriers)
    : mesh_(mesh), is_open_(std::move(open_vertices)), is_barrier_(std::move(barriers)) {
  combine_at_shared_vertices(mesh, is_open_, std::bit_or<>());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index vertex : mesh.cell_vertices[cell]) {
      if (is_open(vertex)) corners_.push_back({vertex, cell});
    }
  }
  std::sort(corners_.begin(), corners_.end());
  sets_.reset(count(corners_));
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto [inside, outside] = mesh.face_cells[face];
    if (outside == none || is_barrier_[face]) continue;
    for (const Index vertex : mesh.face_vertices[face]) {
      if (is_open(vertex)) sets_.join(corner(vertex, inside), corner(vertex, outside));
    }
  }
  GlobalIndex highest = 0;
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    highest = std::max(highest, mesh.vertex_id(vertex));
  names_.resize(corners_.size());
  const GlobalIndex first_name = mesh.communicator().max(highest) + 1;
  std::iota(names_.begin(), names_.end(), first_name + mesh.communicator().sum_before(count(corners_)));
  join_across_cuts();
}

Index Fans::corner(Index vertex, Index cell) const {
  return static_cast<Index>(std::lower_bound(corners_.begin(), corners_.end(), std::array{vertex, cell}) -
                            corners_.begin());
}

void Fans::join_across_cuts() {
  std::vector<std::array<Index, 2>> places;
  std::vector<Key> keys;
  for (Index face = 0; face < mesh_.face_count(); ++face) {
    if (!mesh_.is_cut(face)) continue;
    const Key key = entity_key(mesh_, mesh_.face_vertices[face]);
    for (const Index vertex : mesh_.face_vertices[face]) {
      if (!is_open(vertex)) continue;
      places.push_back({vertex, face});
      keys.push_back({mesh_.vertex_id(vertex), key[1], key[2]});
    }
  }
  const Matching across(mesh_.communicator(), keys);
  // The lowest name of a fan reaches one rank further in each round.
  for (bool spreading = true; spreading; spreading = mesh_.communicator().any(spreading)) {
    std::vector<GlobalIndex> own;
    for (const auto& [vertex, face] : places) own.push_back(name(vertex, mesh_.face_cells[face][0]));
    std::vector<GlobalIndex> sums = own;
    across.combine(sums, std::plus<>());
    spreading = false;
    for (Index i = 0; i < count(places); ++i) {
      const auto [vertex, face] = places[i];
      const GlobalIndex other = sums[i] - own[i];
      GlobalIndex& kept = names_[sets_.root(corner(vertex, mesh_.face_cells[face][0]))];
      if (is_barrier_[face]) {
        behind_cuts_[places[i]] = other;
      } else if (other < kept) {
        kept = other;
        spreading = true;
      }
    }
  }
}

std::vector<int> Fans::split_vertices() {
  using Span = std::array<GlobalIndex, 2>;
  const auto widen = [](const Span& a, const Span& b) {
    return Span{std::min(a[0], b[0]), std::max(a[1], b[1])};
  };
  std::vector<Span> spans(mesh_.vertex_count(), {std::numeric_limits<GlobalIndex>::max(), none});
  for (const auto& [vertex, cell] : corners_)
    spans[vertex] = widen(spans[vertex], {name(vertex, cell), name(vertex, cell)});
  combine_at_shared_vertices(mesh_, spans, widen);
  std::vector<int> is_split;
  for (const auto& [lowest, highest] : spans) is_split.push_back(lowest < highest ? 1 : 0);
  return is_split;
}

std::vector<int> find_pinches(const Mesh& mesh) {
  std::vector<int> suspects = suspect_vertices(mesh);
  if (!any_on_any_rank(mesh, suspects)) return {};
  std::vector<int> pinches =
      Fans(mesh, std::move(suspects), std::vector<bool>(mesh.face_count(), false)).split_vertices();
  return any_on_any_rank(mesh, pinches) ? pinches : std::vector<int>();
}

}  // namespace vem
