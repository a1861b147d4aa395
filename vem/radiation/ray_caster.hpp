#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include "vem/geometry/box.hpp"
#include "vem/radiation/scene.hpp"

struct RTCDeviceTy;
struct RTCSceneTy;

namespace vem {

/// Follows the rays that diffuse shards send out. Several threads may use it at once.
class RayCaster {
 public:
  /// What a ray that leaks through a seam meets.
  static constexpr Index lost = -2;

  /// The scene must outlive it.
  explicit RayCaster(const Scene& scene);

  /// The shard that a ray meets first, none, or `lost`. Successive numbers spread evenly over places and
  /// directions.
  [[nodiscard]] Index cast(Index shard, std::int64_t number) const;

 private:
  [[nodiscard]] int triangles_per_shard() const;
  /// In space, about the origin and of unit size, as single precision needs.
  [[nodiscard]] std::array<Vec3, 3> triangle(const Shard& shard, int which) const;
  [[nodiscard]] Vec3 scaled(const Vec3& point) const { return (point - box_.centre()) / box_.diagonal(); }

  const Scene& scene_;
  Box box_;
  std::shared_ptr<RTCDeviceTy> device_;
  std::shared_ptr<RTCSceneTy> tree_;
};

}  // namespace vem
