#include "vem/geometry/hull.hpp"

#include <libqhull_r/libqhull_r.h>
#include <libqhull_r/qset_r.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "vem/base/error.hpp"

namespace vem {
namespace {

/// One run of Qhull, with its messages discarded.
class Qhull {
 public:
  Qhull(std::span<const Vec3> points, int dimension, const Vec3& origin, std::string command) {
    coordinates_.reserve(points.size() * dimension);
    for (const Vec3& point : points) {
      for (int axis = 0; axis < dimension; ++axis) coordinates_.push_back(point[axis] - origin[axis]);
    }
    qh_zero(state_.get(), log_.get());
    succeeded_ = qh_new_qhull(state_.get(), dimension, count(points), coordinates_.data(), 0, command.data(),
                              nullptr, log_.get()) == 0;
  }
  ~Qhull() {
    int blocks = 0;
    int bytes = 0;
    qh_freeqhull(state_.get(), 0);
    qh_memfreeshort(state_.get(), &blocks, &bytes);
  }
  Qhull(const Qhull&) = delete;
  Qhull& operator=(const Qhull&) = delete;

  [[nodiscard]] bool succeeded() const { return succeeded_; }

  /// Appends each lower facet's points to `lists`, then calls visit(facet).
  template <class Visit>
  void collect(Lists& lists, const Visit& visit) {
    for (facetT* facet = state_->facet_list; facet != nullptr && facet->next != nullptr;
         facet = facet->next) {
      if (facet->upperdelaunay != 0) continue;
      const int size = qh_setsize(state_.get(), facet->vertices);
      for (int i = 0; i < size; ++i) {
        lists.values.push_back(qh_pointid(state_.get(), SETelemt_(facet->vertices, i, vertexT)->point));
      }
      lists.close_list();
      visit(*facet);
    }
  }

 private:
  std::vector<coordT> coordinates_;
  std::unique_ptr<FILE, int (*)(FILE*)> log_{std::fopen("/dev/null", "w"), &std::fclose};
  std::unique_ptr<qhT> state_ = std::make_unique<qhT>();
  bool succeeded_ = false;
};

}  // namespace

Lists convex_hull(std::span<const Vec3> points) {
  Lists faces;
  if (points.size() < 4) return faces;
  Qhull qhull(points, 3, points[0], "qhull");
  if (!qhull.succeeded()) return faces;
  qhull.collect(faces, [&](const facetT& facet) {
    sort_around(points, faces[faces.size() - 1], {facet.normal[0], facet.normal[1], facet.normal[2]});
  });
  return faces;
}

Delaunay delaunay(std::span<const Vec3> points, int dimension, bool simplices_only) {
  Qhull qhull(points, dimension, {}, simplices_only ? "qhull d Qt Q5 Qz" : "qhull d Q5 Qz");
  if (!qhull.succeeded())
    fail("Qhull could not triangulate the points. Try another Seed or a lower Resolution.");
  Delaunay result;
  qhull.collect(result.cells, [&](const facetT& facet) {
    if (simplices_only) return;
    // A plane that cuts the paraboloid of lifted points cuts it over a sphere.
    Vec3& centre = result.centres.emplace_back();
    for (int axis = 0; axis < dimension; ++axis)
      centre[axis] = -facet.normal[axis] / (2 * facet.normal[dimension]);
  });
  return result;
}

void sort_around(std::span<const Vec3> points, std::span<Index> corners, const Vec3& normal) {
  const Vec3 origin = points[corners[0]];
  Vec3 centre;
  for (const Index corner : corners) centre += (points[corner] - origin) / count(corners);
  const Vec3 u = perpendicular(normal);
  const Vec3 v = cross(normalized(normal), u);
  thread_local std::vector<std::pair<double, Index>> angles;
  angles.clear();
  for (const Index corner : corners) {
    const Vec3 ray = points[corner] - origin - centre;
    angles.emplace_back(std::atan2(dot(ray, v), dot(ray, u)), corner);
  }
  std::sort(angles.begin(), angles.end());
  std::transform(angles.begin(), angles.end(), corners.begin(),
                 [](const auto& angle) { return angle.second; });
}

}  // namespace vem
