#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include "vem/geometry/motion.hpp"
#include "vem/io/mesh_builder.hpp"
#include "vem/io/numbering.hpp"
#include "vem/io/scanner.hpp"

namespace vem {

/// Nodes and elements as a file numbers them. An element may come before its nodes.
class NumberedMesh {
 public:
  /// These two refuse a number that is taken, at the text's present line. A node may be repeated unchanged.
  void add_node(const Scanner& text, std::int64_t number, const Vec3& point);
  /// Takes the nodes in VTK's order. 0 stands for a missing one, beyond the corners.
  void add_element(const Scanner& text, std::int64_t number, const CellShape& shape,
                   std::span<const std::int64_t> element_nodes);

  /// Where its first point and cell are among a builder's.
  struct Start {
    Index point = 0;
    Index cell = 0;
  };
  /// Adds all of it, in the file's order. The text names the file in an error.
  Start add_to(MeshBuilder& builder, const Scanner& text, const Motion& placement = {}) const;

  Numbering nodes;
  Numbering elements;
  std::vector<Vec3> points;

 private:
  std::vector<const CellShape*> shapes_;
  std::vector<std::int64_t> element_nodes_;
};

}  // namespace vem
