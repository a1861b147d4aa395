#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>
#include "vem/io/numbered_mesh.hpp"

namespace vem {

/// Numbers of nodes or elements, in one instance or else in the scope of the set that lists them.
struct AbaqusRange {
  Index instance = none;
  std::int64_t first = 0;
  std::int64_t last = 0;
  std::int64_t step = 1;
  /// In a surface: the side of the elements, from 1, or 0 for the elements themselves.
  int side = 0;
  /// Whether the side was called E1, not S1.
  bool is_edge = false;

  bool operator==(const AbaqusRange&) const = default;
  bool operator<(const AbaqusRange& other) const {
    return std::tie(instance, first, last, step, side, is_edge) <
           std::tie(other.instance, other.first, other.last, other.step, other.side, other.is_edge);
  }
};

struct AbaqusSet {
  /// As first spelled. Empty for a set that Abaqus/CAE made for its own use.
  std::string name;
  std::vector<AbaqusRange> ranges;
};

/// A part, an instance, or all that stands outside them.
struct AbaqusScope {
  enum Kind { node_sets, element_sets, surfaces, node_surfaces, materials };

  std::string name;
  NumberedMesh mesh;
  /// For each element.
  std::vector<bool> are_shells;
  /// By Kind, and by their names in capitals.
  std::array<std::map<std::string, AbaqusSet>, 5> sets;
};

struct AbaqusInstance {
  /// Empty for what stands outside all parts.
  std::string name;
  const AbaqusScope* scope = nullptr;
  Motion placement;
};

/// Adds the instances and their names. The text names the file in an error.
void add_instances(std::span<const AbaqusInstance> instances, const Scanner& text, MeshBuilder& builder);

}  // namespace vem
