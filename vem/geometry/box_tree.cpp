#include "vem/geometry/box_tree.hpp"

#include "vem/geometry/spatial_order.hpp"

namespace vem {

BoxTree::BoxTree(std::span<const Box> boxes) : levels_(1) {
  std::vector<Vec3> centres(boxes.size());
  std::transform(boxes.begin(), boxes.end(), centres.begin(), [](const Box& box) { return box.centre(); });
  order_ = spatial_order(centres);
  levels_[0].reserve(boxes.size());
  for (const Index i : order_) levels_[0].push_back(boxes[i]);
  while (count(levels_.back()) > branches) {
    const std::vector<Box>& children = levels_.back();
    std::vector<Box> parents((children.size() + branches - 1) / branches);
    for (Index child = 0; child < count(children); ++child) parents[child / branches].add(children[child]);
    levels_.push_back(std::move(parents));
  }
}

}  // namespace vem
