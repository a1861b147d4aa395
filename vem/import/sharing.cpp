#include "vem/import/sharing.hpp"

#include "vem/base/error.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/edges.hpp"

namespace vem {
namespace {

struct SurfaceVertex {
  Vec3 point;
  double reach = 0;
  GlobalIndex id = 0;
  GlobalIndex label = 0;
};

void match_vertices(Mesh& mesh, std::span<const GlobalIndex> labels) {
  Sharing& sharing = mesh.sharing;
  const GlobalIndex first_id = sharing.communicator.sum_before(mesh.vertex_count());
  sharing.vertex_ids.resize(mesh.vertex_count());
  std::iota(sharing.vertex_ids.begin(), sharing.vertex_ids.end(), first_id);
  sharing.shared_vertices.assign(mesh.vertex_count(), false);

  std::vector<double> reaches(mesh.vertex_count(), 0);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (mesh.face_cells[face][1] != none) continue;
    const double reach = tolerance(bounds(mesh.points, mesh.face_vertices[face]).diagonal(), mesh.precision);
    for (const Index vertex : mesh.face_vertices[face]) reaches[vertex] = std::max(reaches[vertex], reach);
  }
  const Neighbourhood neighbourhood(mesh);
  std::vector<SurfaceVertex> surface;
  std::vector<Box> boxes;
  std::vector<std::vector<SurfaceVertex>> parcels(sharing.communicator.size());
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
    if (reaches[vertex] == 0) continue;
    surface.push_back(
        {mesh.points[vertex], reaches[vertex], first_id + vertex, labels.empty() ? 0 : labels[vertex]});
    boxes.push_back(Box{mesh.points[vertex], mesh.points[vertex]}.grown(reaches[vertex]));
    neighbourhood.for_each_rank(boxes.back(), [&](int rank) { parcels[rank].push_back(surface.back()); });
  }
  const BoxTree tree(boxes);
  for (const auto& parcel : sharing.communicator.exchange(parcels)) {
    for (const SurfaceVertex& other : parcel) {
      int matches = 0;
      tree.search({other.point, other.point}, [&](Index i) {
        const SurfaceVertex& own = surface[i];
        if (own.label != other.label || norm(own.point - other.point) > std::min(own.reach, other.reach))
          return;
        if (++matches > 1) {
          fail("A crack meets the cut between two ranks at ", own.point,
               ", and its sides cannot be told apart. Give the points global ids before distributing the "
               "mesh.");
        }
        const auto vertex = static_cast<Index>(own.id - first_id);
        sharing.shared_vertices[vertex] = true;
        if (other.id > sharing.vertex_ids[vertex]) return;
        sharing.vertex_ids[vertex] = other.id;
        mesh.points[vertex] = other.point;
      });
    }
  }
}

struct FaceUse {
  Index cells;
  int rank_sum;
  Vec3 normal_sum;
};

std::vector<Defect> match_faces(Mesh& mesh) {
  const int rank = mesh.communicator().rank();
  std::vector<Index> faces;
  std::vector<Key> keys;
  std::vector<FaceUse> uses;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto loop = mesh.face_vertices[face];
    if (!std::all_of(loop.begin(), loop.end(), [&](Index vertex) { return mesh.is_shared(vertex); }))
      continue;
    faces.push_back(face);
    keys.push_back(entity_key(mesh, loop));
    uses.push_back({mesh.face_cells[face][1] == none ? 1 : 2, rank, normalized(face_vector(mesh, face))});
  }
  Matching(mesh.communicator(), keys).combine(uses, [](const FaceUse& a, const FaceUse& b) {
    return FaceUse{a.cells + b.cells, a.rank_sum + b.rank_sum, a.normal_sum + b.normal_sum};
  });
  constexpr double both_on_one_side = 2 - 1e-6;
  std::vector<Defect> defects(mesh.cell_count(), Defect::sound);
  mesh.sharing.face_ranks.assign(mesh.face_count(), none);
  for (Index i = 0; i < count(faces); ++i) {
    const auto [inside, outside] = mesh.face_cells[faces[i]];
    if (uses[i].cells > 2) {
      defects[inside] = Defect::non_manifold;
    } else if (uses[i].cells == 2 && outside == none) {
      mesh.sharing.face_ranks[faces[i]] = uses[i].rank_sum - rank;
      if (norm(uses[i].normal_sum) > both_on_one_side) defects[inside] = Defect::duplicate;
    }
  }
  return defects;
}

}  // namespace

std::vector<Defect> join_pieces(Mesh& mesh, const Communicator& communicator,
                                std::span<const GlobalIndex> labels) {
  mesh.sharing.communicator = communicator;
  match_vertices(mesh, labels);
  return match_faces(mesh);
}

std::vector<Contact> boundary_contacts(const Mesh& mesh) {
  const Neighbourhood neighbourhood(mesh);
  Skin skin;
  std::vector<Index> faces;
  // A face travels as its corner count, its normal, its cell's middle and its corners.
  std::vector<std::vector<Vec3>> parcels(mesh.communicator().size());
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    const auto loop = mesh.face_vertices[face];
    faces.push_back(face);
    skin.add(mesh.points, loop, mesh.cell_vertices[mesh.face_cells[face][0]]);
    const Box box = bounds(mesh.points, loop);
    neighbourhood.for_each_rank(box.grown(box.diagonal()), [&](int rank) {
      std::vector<Vec3>& parcel = parcels[rank];
      parcel.insert(parcel.end(),
                    {Vec3{static_cast<double>(loop.size())}, skin.normals.back(), skin.cell_middles.back()});
      for (const Index vertex : loop) parcel.push_back(mesh.points[vertex]);
    });
  }
  for (const auto& parcel : mesh.communicator().exchange(parcels)) {
    for (auto item = parcel.begin(); item != parcel.end(); skin.loops.close_list()) {
      const auto corners = static_cast<Index>((item++)->x);
      skin.normals.push_back(*item++);
      skin.cell_middles.push_back(*item++);
      for (Index corner = 0; corner < corners; ++corner) {
        skin.loops.values.push_back(count(skin.points));
        skin.points.push_back(*item++);
      }
    }
  }
  std::vector<Contact> contacts;
  for (const Contact& contact : find_contacts(skin, mesh.precision)) {
    for (const Index face : {contact.a, contact.b}) {
      if (face < count(faces)) contacts.push_back({faces[face], none, contact.kind});
    }
  }
  return contacts;
}

}  // namespace vem
