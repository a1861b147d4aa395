#include "vem/cut/payoff.hpp"

#include <algorithm>

#include "vem/base/matching.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// Below this many unknowns, any solve takes a moment.
constexpr GlobalIndex few_unknowns = 2000;

/// At order 3: a corner of a triangulated surface brings three edges and two faces.
GlobalIndex unknowns_of_corners(GlobalIndex corners, int dimension) {
  return (dimension == 2 ? 3 : 9) * corners;
}

/// The vertices and edges, which carry the unknowns of order 2.
GlobalIndex quadratic_unknowns(const Mesh& mesh, const InteriorCounts& interior) {
  GlobalIndex outer = 0;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (mesh.is_boundary(face)) outer += std::max(2, count(mesh.face_vertices[face]) - 1);
  }
  return interior.entities[0] + interior.entities[1] + mesh.communicator().sum(outer);
}

/// Up to three directions in which the outer faces at a vertex look.
struct Outlook {
  std::array<Vec3, 3> normals;
  int size = 0;

  void add(const Vec3& normal) {
    const auto is_alike = [&](const Vec3& known) { return squared_norm(known - normal) < 1e-6; };
    if (size < 3 && std::none_of(normals.begin(), normals.begin() + size, is_alike)) normals[size++] = normal;
  }
};

/// The outer vertices that lie on no flat wall or straight edge.
GlobalIndex count_corners(const Mesh& mesh) {
  std::vector<Index> places(mesh.vertex_count(), none);
  std::vector<Key> keys;
  std::vector<Outlook> outlooks;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    const Vec3 normal = normalized(face_vector(mesh, face));
    for (const Index vertex : mesh.face_vertices[face]) {
      if (places[vertex] == none) {
        places[vertex] = count(keys);
        keys.push_back({mesh.vertex_id(vertex), 0, 0});
        outlooks.emplace_back();
      }
      outlooks[places[vertex]].add(normal);
    }
  }
  std::vector<int> owners(keys.size(), 0);
  if (mesh.communicator().distributed()) {
    const Matching matching(mesh.communicator(), keys);
    matching.combine(outlooks, [](Outlook sum, const Outlook& other) {
      for (int i = 0; i < other.size; ++i) sum.add(other.normals[i]);
      return sum;
    });
    owners = matching.owners();
  }
  GlobalIndex corners = 0;
  for (Index i = 0; i < count(keys); ++i)
    corners += owners[i] == mesh.communicator().rank() && outlooks[i].size >= mesh.dimension ? 1 : 0;
  return mesh.communicator().sum(corners);
}

/// Whether the cells of a 2D mesh, on all ranks, face nearly one way.
bool is_sheet_flat(const Mesh& mesh) {
  std::array<double, 4> sums{};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vec3 vector = area_vector(mesh.points, mesh.cell_vertices[cell]);
    for (int axis = 0; axis < 3; ++axis) sums[axis] += vector[axis];
    sums[3] += norm(vector);
  }
  mesh.communicator().reduce(sums, Communicator::Reduction::sum);
  return std::hypot(sums[0], sums[1], sums[2]) > (1 - 1e-8) * sums[3];
}

}  // namespace

std::string advise_on_coarsening(const Mesh& mesh, const InteriorCounts& interior) {
  // The matrices of large cells are dense, so an unknown costs several times as much.
  constexpr GlobalIndex least_gain = 6;
  const GlobalIndex unknowns = quadratic_unknowns(mesh, interior);
  const GlobalIndex corners = count_corners(mesh);
  const bool is_shell = mesh.dimension == 2 && !is_sheet_flat(mesh);
  if (is_shell && unknowns == interior.entities[0] + interior.entities[1])
    return "Cut can make a solid of this closed surface.";
  if (unknowns < few_unknowns) return "Neither Cut nor merging should pay: the mesh is small.";
  if (!is_shell && least_gain * unknowns_of_corners(corners, mesh.dimension) < unknowns)
    return "Cut should pay: few of the unknowns are needed for the shape.";
  const Index all = mesh.cell_count();
  Index simplices = 0;
  for (Index cell = 0; cell < all; ++cell)
    simplices += count(mesh.cell_vertices[cell]) == mesh.dimension + 1 ? 1 : 0;
  const bool are_simplices = 2 * mesh.communicator().sum(simplices) > mesh.communicator().sum(all);
  const char* reason = is_shell ? "Cut takes no open shell" : "Cut would keep too many facets";
  if (are_simplices)
    return message("Neither Cut nor merging should pay: ", reason, ", and simplices are cheap as they are.");
  return message("Merging should pay, from order 3: ", reason, ".");
}

std::string warn_of_facets(const Mesh& input, const InteriorCounts& interior, const CutMesh& result) {
  const GlobalIndex needed = unknowns_of_corners(count(result.vertex_origins), input.dimension);
  const GlobalIndex unknowns = quadratic_unknowns(input, interior);
  if (input.dimension != result.mesh.dimension || needed < few_unknowns || needed <= unknowns) return "";
  return message(
      "Cutting will not pay here. The facets of curved surfaces and of joints all stay, and alone make "
      "about ",
      needed, " unknowns, where the input has ", unknowns, " at order 2. Solve on the input itself.");
}

}  // namespace vem
