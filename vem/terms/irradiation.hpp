#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>
#include "vem/problem/discretization.hpp"
#include "vem/problem/moment.hpp"
#include "vem/problem/outer_shards.hpp"
#include "vem/radiation/view_factors.hpp"

namespace vem {

/// The heat that falls on the faces of the Enclosure Radiation rows. All ranks must make the same calls.
class Irradiation {
 public:
  Irradiation(const Discretization& task, double memory, const Progress& progress);

  /// For the moment's time and DOFs.
  void update(const Moment& moment);

  [[nodiscard]] std::span<const OuterShards::Own> shards_of(Index face) const {
    return std::span(own_).subspan(starts_[face], starts_[face + 1] - starts_[face]);
  }
  /// For each area, at a point of a shard where the ambient emits so much.
  [[nodiscard]] double on(const OuterShards::Own& shard, double ambient) const {
    const Index patch = views_->patches[shard.shard];
    return from_faces_[patch] + ambient * views_->open_areas[patch] / views_->areas[patch];
  }
  /// The mean on a shard that shards_of() gave.
  [[nodiscard]] double temperature(const OuterShards::Own& shard) const {
    return temperatures_[&shard - own_.data()];
  }
  /// The share of what a face sees that is ambient, or NaN if it has no such row.
  [[nodiscard]] double ambient_view(Index face) const;
  /// Whether no face sees the ambient.
  [[nodiscard]] bool is_closed() const {
    return std::all_of(views_->open_areas.begin(), views_->open_areas.end(),
                       [](double area) { return area == 0; });
  }

 private:
  Discretization task_;
  std::vector<OuterShards::Own> own_;
  /// For each face and one more, its first place in those.
  std::vector<Index> starts_;
  std::shared_ptr<const ViewFactors> views_;
  std::vector<double> temperatures_;
  /// By patch, what does not come straight from the ambient.
  std::vector<double> from_faces_;
};

}  // namespace vem
