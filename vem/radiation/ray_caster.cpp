#include "vem/radiation/ray_caster.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include "vem/base/error.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

namespace vem {
namespace {

/// A revolved shard is a ring of so many flat ones. Rays start from the one about the plane z = 0.
constexpr int sectors = 128;
constexpr double sector_angle = 2 * std::numbers::pi / sectors;

/// Kronecker's sequence for the powers of the root of x⁵ = x + 1, which fills four dimensions evenly.
std::array<double, 4> even_numbers(std::int64_t number) {
  std::array shares{0.8566748838545029, 0.7338918566271260, 0.6287067210378087, 0.5385972572236101};
  for (double& share : shares) {
    share = 0.5 + share * static_cast<double>(number);
    share -= std::floor(share);
  }
  return shares;
}

Vec3 revolved(const Vec3& point, double angle) {
  return {point.x * std::cos(angle), point.y, point.x * std::sin(angle)};
}

/// By Lambert's law.
Vec3 diffuse_direction(const Vec3& normal, const Vec3& tangent, double a, double b) {
  const double angle = 2 * std::numbers::pi * b;
  return std::sqrt(1 - a) * normal +
         std::sqrt(a) * (std::cos(angle) * tangent + std::sin(angle) * cross(normal, tangent));
}

}  // namespace

RayCaster::RayCaster(const Scene& scene)
    : scene_(scene), device_(rtcNewDevice("threads=1"), rtcReleaseDevice) {
  if (!device_) fail("Embree, which casts the rays for radiation, does not start on this machine.");
  for (const Shard& shard : scene.shards) {
    for (const Vec3& corner : std::span(shard.corners).first(scene.dimension())) {
      box_.add(corner);
      if (scene.kind == Scene::Kind::revolved) box_.add(Vec3{-corner.x, corner.y, corner.z});
    }
  }
  tree_.reset(rtcNewScene(device_.get()), rtcReleaseScene);
  rtcSetSceneFlags(tree_.get(), RTC_SCENE_FLAG_ROBUST);
  const std::shared_ptr<RTCGeometryTy> geometry(rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE),
                                                rtcReleaseGeometry);
  const std::size_t size = scene.shards.size() * triangles_per_shard();
  auto* coordinates = static_cast<float*>(rtcSetNewGeometryBuffer(
      geometry.get(), RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 3 * sizeof(float), 3 * size));
  auto* corners = static_cast<unsigned*>(rtcSetNewGeometryBuffer(
      geometry.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 3 * sizeof(unsigned), size));
  if (coordinates == nullptr || corners == nullptr) throw std::bad_alloc();
  std::iota(corners, corners + 3 * size, 0U);
  for (const Shard& shard : scene.shards) {
    for (int which = 0; which < triangles_per_shard(); ++which) {
      for (const Vec3& corner : triangle(shard, which)) {
        for (int axis = 0; axis < 3; ++axis) *coordinates++ = static_cast<float>(corner[axis]);
      }
    }
  }
  rtcCommitGeometry(geometry.get());
  rtcAttachGeometry(tree_.get(), geometry.get());
  rtcCommitScene(tree_.get());
  if (rtcGetDeviceError(device_.get()) != RTC_ERROR_NONE) throw std::bad_alloc();
}

int RayCaster::triangles_per_shard() const {
  return scene_.kind == Scene::Kind::revolved ? 2 * sectors : scene_.kind == Scene::Kind::extruded ? 2 : 1;
}

std::array<Vec3, 3> RayCaster::triangle(const Shard& shard, int which) const {
  const auto& [a, b, c] = shard.corners;
  std::array<Vec3, 3> corners = shard.corners;
  Vec3 normal = shard.normal;
  if (scene_.kind == Scene::Kind::extruded) {
    // Rays stay in the plane.
    const Vec3 lift = 0.01 * box_.diagonal() * scene_.depth;
    corners = {a - lift, b + lift, which == 0 ? b - lift : a + lift};
  } else if (scene_.kind == Scene::Kind::revolved) {
    const int sector = which / 2;
    const double start = (sector - 0.5) * sector_angle;
    corners = {revolved(a, start), revolved(b, start + sector_angle),
               which % 2 == 0 ? revolved(b, start) : revolved(a, start + sector_angle)};
    normal = revolved(normal, sector * sector_angle);
  }
  if (dot(cross(corners[1] - corners[0], corners[2] - corners[0]), normal) < 0)
    std::swap(corners[0], corners[1]);
  for (Vec3& corner : corners) corner = scaled(corner);
  return corners;
}

Index RayCaster::cast(Index shard, std::int64_t number) const {
  const Shard& own = scene_.shards[shard];
  const auto& [a, b, c] = own.corners;
  const auto [p, q, r, s] = even_numbers(number);
  Vec3 origin;
  Vec3 direction;
  if (scene_.kind == Scene::Kind::solid) {
    origin = p + q < 1 ? a + p * (b - a) + q * (c - a) : a + (1 - p) * (b - a) + (1 - q) * (c - a);
    direction = diffuse_direction(own.normal, normalized(b - a), r, s);
  } else if (scene_.kind == Scene::Kind::extruded) {
    origin = a + p * (b - a);
    direction = 2 * std::sqrt(r * (1 - r)) * own.normal + (2 * r - 1) * normalized(b - a);
  } else {
    // There is more of a ring at its wider end.
    const double radius = std::sqrt(std::max(0.0, std::lerp(a.x * a.x, b.x * b.x, p)));
    origin = a + (std::abs(b.x - a.x) > 1e-6 * radius ? (radius - a.x) / (b.x - a.x) : p) * (b - a);
    origin.x *= std::cos(sector_angle / 2);
    origin.z = 0;
    direction = diffuse_direction(own.normal, {0, 0, 1}, r, s);
  }
  constexpr double clearance = 5e-7;
  origin = scaled(origin) + clearance * own.normal;
  RTCRayHit query{};
  RTCRay& ray = query.ray;
  std::tie(ray.org_x, ray.org_y, ray.org_z) = std::tuple<float, float, float>(origin.x, origin.y, origin.z);
  std::tie(ray.dir_x, ray.dir_y, ray.dir_z) =
      std::tuple<float, float, float>(direction.x, direction.y, direction.z);
  ray.tfar = 4;
  ray.mask = ~0U;
  query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
#if RTC_VERSION_MAJOR < 4
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(tree_.get(), &context, &query);
#else
  rtcIntersect1(tree_.get(), &query);
#endif
  if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return none;
  if (dot({query.hit.Ng_x, query.hit.Ng_y, query.hit.Ng_z}, direction) > 0) return lost;
  return static_cast<Index>(query.hit.primID / triangles_per_shard());
}

}  // namespace vem
