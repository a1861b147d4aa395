#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>
#include <vector>
#include "vem/geometry/motion.hpp"
#include "vem/mesh/whole_skin.hpp"

namespace vem {

/// Leads from the points of one face to those of another that lies across a narrow gap.
class Crossing {
 public:
  Crossing() = default;
  Crossing(const WholeSkin& skin, Index from, Index to);

  /// Both points are on the faces' flat twins.
  [[nodiscard]] Vec3 across(const Vec3& flat) const;
  /// Between the true faces. It is negative where the parts overlap.
  [[nodiscard]] double gap(const Vec3& flat) const;

  /// Makes across() lead from where the first face was before these motions, to where the second was.
  void undo(const Motion& of_first, const Motion& of_second) {
    motions_ = std::make_shared<const std::array<Motion, 2>>(std::array{of_first, of_second.inverse()});
  }

 private:
  [[nodiscard]] Vec3 straight_across(const Vec3& flat) const;

  std::shared_ptr<const std::array<Motion, 2>> motions_;
  Vec3 normal_;
  Vec3 other_point_;
  Vec3 other_normal_;
  /// A flat face has no terms.
  CurvedSimplex bend_;
  CurvedSimplex other_bend_;
};

/// Two faces of the skin that look at each other.
struct Facing {
  std::array<Index, 2> faces;
  /// The widest gap or overlap between them, without its sign.
  double distance = 0;
  /// For each, a point that the other covers.
  std::array<Vec3, 2> middles;
};

/// The pairs that overlap as seen from either, are at most `limit` apart and have nothing between them, in
/// order. Faces are looked for within the sum of their `reaches`. A limit below 0 rules a pair out.
std::vector<Facing> find_facing(const WholeSkin& skin, std::span<const double> reaches,
                                const std::function<double(Index, Index)>& limit);

/// A face, shared out among those across from it.
struct Shadows {
  Shadows(const WholeSkin& skin, Index face, std::span<const Index> others);

  /// For each of them, the simplices that it covers.
  std::vector<std::vector<Simplex>> covered;
  std::vector<Simplex> rest;
};

}  // namespace vem
