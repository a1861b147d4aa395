#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>
#include "vem/io/cell_shapes.hpp"
#include "vem/io/file_groups.hpp"

namespace vem {

/// Collects what a reader finds. It leaves the geometry to import_grid.
class MeshBuilder {
 public:
  explicit MeshBuilder(std::string file_name) : file_name_(std::move(file_name)) {}

  Index add_point(const Vec3& point);
  /// Takes the points in VTK's order, of either hand. A point that is none, beyond the corners, is put
  /// midway.
  Index add_cell(const CellShape& shape, std::span<const Index> points);
  Index add_polygon(std::span<const Index> loop);
  /// Its faces are all of the lists.
  Index add_polyhedron(const Lists& faces);
  /// The cell that lies on the side with these corners, as bits. It is added once. None if there is no such
  /// side.
  Index side_of(Index cell, unsigned corners);

  [[nodiscard]] std::span<const Vec3> points() const { return points_; }
  [[nodiscard]] Index cell_count() const { return count(shapes_); }
  [[nodiscard]] int dimension(Index cell) const { return dimensions_[cell]; }
  /// Null for a polygon or a polyhedron.
  [[nodiscard]] const CellShape* shape(Index cell) const { return shapes_[cell]; }

  /// It stays where it is until finish().
  FileGroup& group(std::string_view name);
  /// Puts a cell in the group "Volume 3", "Surface 3" and so on. Not for 0.
  void number_cell(Index cell, std::int64_t number);

  /// Notes something that the file has and the mesh will not. All are named in one warning.
  void skip(std::string_view what);
  void warn(const std::string& text);
  /// Notes that some flat cells have a thickness in the file.
  void expect_shells() { has_shells_ = true; }

  /// Throws if there is no cell.
  NamedMesh finish();

 private:
  Index close_cell(const CellShape* shape, int dimension);
  Index middle_of(std::span<const Index> cell, std::span<const int> support);
  [[nodiscard]] vtkSmartPointer<vtkUnstructuredGrid> write_cells();
  [[nodiscard]] std::string list_skipped() const;

  std::string file_name_;
  std::vector<Vec3> points_;
  std::vector<const CellShape*> shapes_;
  std::vector<std::int8_t> dimensions_;
  /// Up to the last cell that has a shape: whether it was turned when it was added.
  std::vector<bool> are_mirrored_;
  Lists cell_points_;
  /// Those of all polyhedra, and where each one's begin.
  Lists faces_;
  std::vector<Index> first_faces_{0};
  std::map<std::vector<Index>, Index> middles_;
  std::unordered_map<std::uint64_t, Index> sides_;
  std::map<std::string, FileGroup> groups_;
  std::map<std::pair<int, std::int64_t>, FileGroup*> numbered_;
  std::set<std::string, std::less<>> skipped_;
  std::vector<std::string> warnings_;
  bool has_shells_ = false;
};

}  // namespace vem
