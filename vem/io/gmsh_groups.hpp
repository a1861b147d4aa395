#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "vem/io/gmsh.hpp"

namespace vem {

/// Keeps account of the physical groups of a Gmsh file while it is read.
class GmshGroups {
 public:
  /// Reads the lines of the section $PhysicalNames.
  void read_names(Scanner& text);
  /// By dimension and number.
  std::map<std::pair<int, int>, std::string>& names() { return names_; }
  /// The number for GmshMesh::Element::membership. Signs, which orient a group, are dropped, and 0 is no
  /// group.
  Index membership(int dimension, const std::vector<int>& numbers);
  /// Makes one of the elements that have the same nodes and different groups.
  void join_repeats(GmshMesh& mesh);
  /// Fills the mesh's memberships, and adds warnings.
  void finish(GmshMesh& mesh) const;

 private:
  /// A dimension, and the numbers of groups of that dimension.
  using Numbers = std::pair<int, std::set<int>>;

  Index place_of(const Numbers& numbers);

  /// By dimension and number.
  std::map<std::pair<int, int>, std::string> names_;
  std::map<Numbers, Index> places_;
  std::vector<Numbers> memberships_;
  std::string recoded_name_;
};

}  // namespace vem
