#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>
#include "vem/base/progress.hpp"
#include "vem/radiation/scene.hpp"

namespace vem {

/// How the patches of a scene see one another, as areas times view factors. These are reciprocal, and those
/// of a patch add up to its area.
struct ViewFactors {
  /// `memory` is the bytes that it may take.
  ViewFactors(const Scene& scene, double memory, const Progress& progress);

  /// Sets each entry of the result to the sum of what a patch shares with each other times that one's value.
  void gather(std::span<const double> values, std::span<double> result) const;
  /// The heat that falls on each area of each patch, from what each emits, the share that it reflects, and
  /// what its ambient emits.
  [[nodiscard]] std::vector<double> irradiation(std::span<const double> emitted,
                                                std::span<const double> reflectivities,
                                                std::span<const double> ambient) const;

  /// For each shard, its patch or none.
  std::vector<Index> patches;
  std::vector<double> areas;
  /// What each shares with the ambient, which is all that is not a radiating face.
  std::vector<double> open_areas;
  /// For each patch those that it sees, and in the same order what it shares with them.
  Lists partners;
  std::vector<double> shared_areas;
};

/// The view factors of the last scene, on one rank.
class KeptViews {
 public:
  std::shared_ptr<const ViewFactors> of(Scene scene, double memory, const Progress& progress) {
    if (!views_ || scene != scene_) {
      views_.reset();
      views_ = std::make_shared<const ViewFactors>(scene, memory, progress);
      scene_ = std::move(scene);
    }
    return views_;
  }

 private:
  Scene scene_;
  std::shared_ptr<const ViewFactors> views_;
};

/// For each of so many rows, the share of its rays that meet a radiating face. It is good to about 0.02.
std::vector<double> shares_kept_within(const Scene& scene, Index rows);

}  // namespace vem
