#pragma once

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// Faces that have a cell on one side only.
struct Skin {
  std::vector<Vec3> points;
  Lists loops;
  /// For each face, its outward unit normal and a point in the midst of its cell.
  std::vector<Vec3> normals;
  std::vector<Vec3> cell_middles;

  /// Copies a face. In 2D the loop runs the way its cell does, whose vertices are then in order.
  void add(std::span<const Vec3> mesh_points, std::span<const Index> loop,
           std::span<const Index> cell_corners);
};

/// Two faces of the skin that face each other and overlap: an inner boundary, unless something is done.
struct Contact {
  enum class Kind {
    /// They have the same corners.
    twin,
    /// They lie in one plane, or on one line.
    flush,
    /// They bound a thin hollow that is closed all round, or a corner of one hangs on the other's edge.
    slit,
    /// They share a corner and part at a small angle, as on a trailing edge. find_contacts reports none.
    wedge,
    /// They are very close.
    gap,
  };
  Index a;
  Index b;
  Kind kind;
};

/// All contacts with a < b, in order.
std::vector<Contact> find_contacts(const Skin& skin, double precision);

}  // namespace vem
