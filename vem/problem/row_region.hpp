#pragma once

#include "vem/geometry/subdivision.hpp"
#include "vem/problem/model.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// The faces that rows may take: the outer ones, and inner ones with a tag, unless a contact was chosen by
/// that or they lie on the axis.
struct Walls {
  explicit Walls(const Model& model);

  std::vector<Index> faces;
  /// For each vertex, the places in `faces` of those at it.
  Lists at_vertices;
  std::vector<Vec3> normals;
  /// How far apart to look for the outline of a row.
  double spacing = 0;
};

/// What the condition of one row says of each of the walls' faces. All ranks must make it together.
class RowRegion {
 public:
  using Sides = std::array<std::vector<Simplex>, 2>;

  RowRegion(const Mesh& mesh, const Problem& problem, const Walls& walls, Index row);

  [[nodiscard]] const Sampler& condition() const { return condition_; }
  bool holds_at_centroid(Index wall);
  /// Whether it holds on the whole of these pieces of a face, or on none. If neither, `sides` gets the pieces
  /// outside and inside.
  RegionCutter::Cover cover(Index wall, std::span<const Simplex> pieces, Sides& sides);
  /// Whether all its cuts so far, on all ranks, only clip thin strips off faces round the corner from a wall.
  /// That is the slack in a condition like "z < 0.001", which means the floor and no part of the sides.
  [[nodiscard]] bool cuts_are_slack();

 private:
  /// The walls at a vertex that face different ways, with what the condition says of each.
  struct Around {
    struct Side {
      Vec3 normal;
      bool holds = false;
    };
    void add(const Side& side);

    std::array<Side, 16> sides{};
    int size = 0;
  };

  void enter(Index wall);
  bool holds_with(int layer, const Vec3& point);
  bool holds(const Vec3& point);
  bool follows_curved_wall(Index wall);
  Around walls_around(Index vertex);
  bool is_real_cut(Index wall, const std::function<Around(Index vertex)>& around);
  void judge_cuts_between_ranks();
  void judge_slack(Index wall, const Sides& sides);

  const Mesh& mesh_;
  const Problem& problem_;
  const Walls& walls_;
  Sampler condition_;
  bool has_masks_;
  Index face_ = none;
  int layers_ = 0;
  int entered_layer_ = none;
  bool has_real_cut_ = false;
  /// The cut walls that touch another rank, whose neighbours are not all known here.
  std::vector<Index> unjudged_;
  double cut_area_ = 0;
  double strip_area_ = 0;
};

double total_measure(std::span<const Simplex> simplices);

}  // namespace vem
