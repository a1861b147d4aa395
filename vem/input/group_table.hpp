#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "vem/base/communicator.hpp"

class vtkDataArray;
class vtkFieldData;

namespace vem::pipeline {

// One grid keeps its groups in three arrays. The first two hold a key for each cell and for each point of a
// node set. The third is a field array, with a line for each key that lists its names.
inline constexpr const char* cell_keys_array = "GroupKey";
inline constexpr const char* point_keys_array = "NodeSetKey";
inline constexpr const char* group_names_field = "GroupNames";

using Names = std::set<std::string>;

/// Says which names each key stands for. A key is a hash of its names, so that it cannot be mistaken for
/// another when grids from different sources meet. What has no name has the key none.
class GroupTable {
 public:
  GroupTable() = default;
  /// Reads what these field data of all ranks hold. Collective.
  GroupTable(const std::vector<vtkFieldData*>& sources, const Communicator& communicator);

  /// Enters the sets of all ranks, and returns the keys of these. Collective.
  std::vector<int> add(const std::vector<Names>& own, const Communicator& communicator);
  /// Empty if the key is unknown.
  [[nodiscard]] const Names& names_of(int key) const;
  [[nodiscard]] const std::map<int, Names>& entries() const { return entries_; }
  /// An array that held an earlier table is replaced, not changed.
  void write(vtkFieldData& fields) const;

 private:
  std::map<int, Names> entries_;
};

/// The key in one row of an array, which may be null.
int key_at(vtkDataArray* keys, Index row);

}  // namespace vem::pipeline
