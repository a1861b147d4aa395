#include "tests/support/unions.hpp"

#include <numbers>

#include "tests/support/meshes.hpp"
#include "vem/base/random.hpp"
#include "vem/cut/finished_mesh.hpp"
#include "vem/cut/skeleton.hpp"
#include "vem/cut/split_room.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

using cutting::Complex;

std::vector<HalfSpace> random_solid(Random& random, bool is_on_lattice) {
  const auto length = [&](double low, double high) {
    const double value = random.uniform(low, high);
    return is_on_lattice ? std::round(16 * value) / 16 : value;
  };
  const Vec3 centre{length(0.35, 0.65), length(0.35, 0.65), length(0.35, 0.65)};
  std::array<Vec3, 3> axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  std::rotate(axes.begin(), axes.begin() + static_cast<int>(random.uniform(0, 3)), axes.end());
  if (!is_on_lattice && random.uniform() < 0.5) {
    axes[0] = normalized({random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
    axes[1] = perpendicular(axes[0]);
    axes[2] = cross(axes[0], axes[1]);
  }
  std::vector<HalfSpace> sides;
  const auto add = [&](const Vec3& normal, double reach) {
    sides.push_back(HalfSpace::through(centre + reach * normal, normal));
  };
  const bool is_box = random.uniform() < 0.6;
  for (int axis = 0; axis < (is_box ? 3 : 1); ++axis) {
    const double reach = length(0.05, 0.25);
    add(axes[axis], reach);
    add(-axes[axis], reach);
  }
  const double radius = length(0.05, 0.15);
  for (int i = 0, facets = is_box ? 0 : 12; i < facets; ++i) {
    const double angle = 2 * std::numbers::pi * i / facets;
    add(std::cos(angle) * axes[1] + std::sin(angle) * axes[2], radius);
  }
  return sides;
}

/// Cuts a convex room down to its part in a convex solid. None if nothing is left.
Index carve(Complex& complex, Index room, std::span<const HalfSpace> solid) {
  for (std::size_t next = 0; next <= solid.size(); ++next) {
    complex.refresh(room);
    const std::vector<Index> vertices = complex.vertices_of(complex.rooms[room].sides);
    for (const HalfSpace& side : solid) {
      if (std::all_of(vertices.begin(), vertices.end(),
                      [&](Index v) { return side.height(complex.points[v]) > -1e-9; }))
        return none;
    }
    if (next < solid.size() && cutting::split_room(complex, room, solid[next]))
      room = complex.rooms[room].parts[0][0];
  }
  return room;
}

void drop_unused_points(Mesh& mesh) {
  std::vector<Index> numbers(mesh.points.size(), none);
  const std::vector<Vec3> points = std::exchange(mesh.points, {});
  for (Lists* lists : {&mesh.cell_vertices, &mesh.face_vertices}) {
    for (Index& vertex : lists->values) {
      if (numbers[vertex] == none) {
        numbers[vertex] = mesh.vertex_count();
        mesh.points.push_back(points[vertex]);
      }
      vertex = numbers[vertex];
    }
  }
}

}  // namespace

RandomUnion random_union(int seed) {
  Random random(seed);
  const cutting::Facets cube = cutting::facets_of(regular_mesh(3, 1), {});
  cutting::Skeleton space = cutting::fuse_facets(cube);
  cutting::add_rooms(cube, space);
  Complex& complex = space.complex;
  const int solids = static_cast<int>(random.uniform(2, 5));
  const bool has_hole = solids > 2 && random.uniform() < 0.4;
  std::map<Index, Index> owners{{0, none}};
  for (int solid = 0; solid < solids; ++solid) {
    const std::vector<HalfSpace> sides = random_solid(random, seed % 2 == 0);
    const bool is_hole = has_hole && solid + 1 == solids;
    for (const auto& [room, owner] : std::exchange(owners, {})) {
      const Index inside = is_hole == (owner != none) ? carve(complex, room, sides) : none;
      std::vector<Index> parts;
      cutting::append_leaves(complex, room, parts);
      for (const Index part : parts) owners[part] = part != inside ? owner : is_hole ? none : solid;
    }
  }
  std::erase_if(owners, [](const auto& entry) { return entry.second == none; });
  if (owners.empty()) return random_union(seed + 1'000'000);
  std::vector<Index> rooms;
  for (const auto& [room, owner] : owners) rooms.push_back(room);
  RandomUnion model{cutting::finish_mesh(complex, rooms).value().mesh};
  Mesh& mesh = model.mesh;
  drop_unused_points(mesh);
  for (Index cell = 0; seed % 3 == 0 && cell < mesh.cell_count(); ++cell)
    model.options.regions.push_back(owners[rooms[cell]] % 2);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const bool looks_up = normalized(face_vector(mesh, face)).z > 0.4;
    const Index tag = 2 * (owners[rooms[mesh.face_cells[face][0]]] % 2) + (looks_up ? 1 : 0);
    model.options.face_tags.push_back(mesh.is_boundary(face) ? tag : none);
  }
  model.options.rounds_to_float = seed / 4 % 2 != 0;
  double extent = 0;
  for (Vec3& point : mesh.points) {
    if (seed / 2 % 2 != 0) point = rotated(point);
    for (int axis = 0; axis < 3; ++axis) {
      if (model.options.rounds_to_float) point[axis] = static_cast<float>(point[axis]);
      extent = std::max(extent, std::abs(point[axis]));
    }
  }
  mesh.precision = extent * (model.options.rounds_to_float ? 0x1p-24 : 0x1p-52);
  return model;
}

}  // namespace vem::test
