#pragma once

#include <vtkSmartPointer.h>

#include <set>
#include <string>
#include <vector>

#include "vem/io/scanner.hpp"

class vtkUnstructuredGrid;

namespace vem {

/// The elements of a Gmsh file, of all dimensions and in the file's order. One that the file lists once for
/// each of its physical groups is here once.
struct GmshMesh {
  /// The physical groups that an element is in.
  struct Membership {
    /// The lowest of their numbers, or 0.
    int number = 0;
    /// A group without a name goes by its kind and number, as "Surface 3".
    std::set<std::string> names;
  };
  struct Element {
    int vtk_type;
    int entity;
    /// A place in `memberships`.
    Index membership;
  };

  std::vector<Vec3> points;
  std::vector<Element> elements;
  /// For each element, in VTK's order.
  Lists element_points;
  std::vector<Membership> memberships;
  std::vector<std::string> warnings;
};

/// Versions 2.2 and 4.1, as text or binary in either byte order. It checks the syntax and the node numbers,
/// and leaves the geometry to import_grid.
GmshMesh parse_gmsh(Scanner& text);

/// The points and cells, without arrays.
vtkSmartPointer<vtkUnstructuredGrid> write_grid(const GmshMesh& mesh);

}  // namespace vem
