#pragma once

#include <map>
#include <string>
#include <utility>

namespace vem {

/// Unless its option PartitionOldStyleMsh2 is on, Gmsh gives each partition physical groups of its own. Only
/// their names, such as "_part{2}_physical{5}_dim{3}", say which of the model's groups they are part of.
class GmshPartitions {
 public:
  /// Takes such names out of a file's, which go by dimension and number.
  void take_from(std::map<std::pair<int, int>, std::string>& names);

  /// The model's group, or 0 for none. Any other number is returned as it is.
  [[nodiscard]] int original(int dimension, int number) const;
  /// Whether the group's elements were added to mark a border between partitions.
  [[nodiscard]] bool is_border(int dimension, int number) const;

 private:
  struct Part {
    int original;
    bool is_border;
  };

  std::map<std::pair<int, int>, Part> parts_;
};

}  // namespace vem
