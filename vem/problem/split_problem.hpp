#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>
#include "vem/cut/split_cells.hpp"
#include "vem/problem/contact_faces.hpp"

namespace vem {

/// The name of a point array that the problem reads, or nothing. Such data is defined by the vertices of each
/// cell, so splitting one would change the problem.
std::string point_array_in(const Problem& problem);

/// The same problem on a mesh whose cells have been split.
Problem on_split_mesh(Problem problem, const Mesh& whole, const std::shared_ptr<const SplitMesh>& split);

/// The parts of contact faces. No new face is a contact, whatever a row would say of its place.
std::vector<ContactFace> on_split_mesh(std::span<const ContactFace> contacts, const Mesh& whole,
                                       const SplitMesh& split);

/// Gives each part the value of its whole. An empty list stays so.
template <class Value>
std::vector<Value> inherited(const std::vector<Value>& values, std::span<const Index> origins) {
  std::vector<Value> result;
  for (const Index origin : values.empty() ? std::span<const Index>() : origins)
    result.push_back(values[origin]);
  return result;
}

}  // namespace vem
