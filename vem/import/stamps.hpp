#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "vem/import/face_cells.hpp"

namespace vem {

/// The shells, or in 2D the lines, that are no faces of the mesh and may cover parts of some.
struct Stamps {
  struct Label {
    /// The same for those that have the same data.
    std::uint64_t kind;
    /// The grid's cell, or none for another rank's.
    Index cell;
  };

  /// Takes the strays of all ranks that reach this rank's piece. All ranks must make it.
  Stamps(const Mesh& mesh, vtkUnstructuredGrid& grid, const LowerCells& lower);

  /// Pairs of a face and a stamp, for the faces that a kind covers only in part. No two stamps on one face
  /// overlap, so those that would are left out.
  [[nodiscard]] std::vector<std::array<Index, 2>> partial_covers(const Mesh& mesh) const;
  /// For each point, the vertex at its place, or none.
  [[nodiscard]] std::vector<Index> vertices_in(const Mesh& mesh) const;

  /// The loops name just one of those that coincide.
  std::vector<Vec3> points;
  /// For each, the grid's point, or none for another rank's.
  std::vector<Index> grid_points;
  Lists loops;
  std::vector<Label> labels;

 private:
  void add(std::span<const Vec3> corners, std::span<const Index> numbers, const Label& label);
  void drop_those_that_are_faces(const Mesh& mesh);

  std::vector<double> reaches_;
};

}  // namespace vem
