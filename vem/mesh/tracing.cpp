#include "vem/mesh/tracing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

using Ends = std::array<Vec3, 2>;

class Tracer {
 public:
  explicit Tracer(const Mesh& mesh) : mesh_(mesh), boxes_(boxes_of(mesh)), tree_(boxes_) {}

  /// Appends how far along a segment each vertex on it lies, and returns the size of the smallest cell near
  /// it.
  double find_breaks(const Ends& ends, std::vector<double>& breaks) const {
    Box box;
    for (const Vec3& end : ends) box.add(end);
    const Vec3 way = ends[1] - ends[0];
    double least = HUGE_VAL;
    tree_.search(box, [&](Index cell) {
      least = std::min(least, boxes_[cell].diagonal());
      for (const Index vertex : mesh_.cell_vertices[cell]) {
        if (distance_to_segment(mesh_.points[vertex], ends[0], ends[1]) <= margin(cell))
          breaks.push_back(
              std::clamp(dot(mesh_.points[vertex] - ends[0], way) / squared_norm(way), 0.0, 1.0));
      }
    });
    return least;
  }

  /// Sets the cell, and the ends if there are any.
  void locate(const Ends& ends, TracedPoint& traced) {
    tree_.search({traced.point, traced.point}, [&](Index cell) {
      if (traced.ends[0] != none) return;
      traced.ends = ends[0] == ends[1] ? vertex_at(cell, traced.point) : edge_along(cell, ends, traced.point);
      if (traced.ends[0] != none || (traced.cell == none && contains(cell, traced.point))) traced.cell = cell;
    });
  }

 private:
  static std::vector<Box> boxes_of(const Mesh& mesh) {
    std::vector<Box> boxes;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      const Box box = bounds(mesh.points, mesh.cell_vertices[cell]);
      boxes.push_back(box.grown(tolerance(box.diagonal(), mesh.precision) + bulge_of(mesh, cell)));
    }
    return boxes;
  }

  static double bulge_of(const Mesh& mesh, Index cell) {
    double most = 0;
    for (const Index face : mesh.cell_faces[cell])
      most = std::max(most, mesh.bend(face) == nullptr ? 0 : mesh.bend(face)->bulge());
    return most;
  }

  [[nodiscard]] double margin(Index cell) const {
    return tolerance(boxes_[cell].diagonal(), mesh_.precision);
  }

  [[nodiscard]] std::array<Index, 2> vertex_at(Index cell, const Vec3& point) const {
    for (const Index vertex : mesh_.cell_vertices[cell]) {
      if (norm(mesh_.points[vertex] - point) <= margin(cell)) return {vertex, vertex};
    }
    return {none, none};
  }

  [[nodiscard]] std::array<Index, 2> edge_along(Index cell, const Ends& ends, const Vec3& point) const {
    const auto is_on_segment = [&](Index vertex) {
      return distance_to_segment(mesh_.points[vertex], ends[0], ends[1]) <= margin(cell);
    };
    for (const Index face : mesh_.cell_faces[cell]) {
      Index from = mesh_.face_vertices[face].back();
      for (const Index to : mesh_.face_vertices[face]) {
        if (is_on_segment(from) && is_on_segment(to) &&
            distance_to_segment(point, mesh_.points[from], mesh_.points[to]) <= 2 * margin(cell))
          return {from, to};
        from = to;
      }
    }
    return {none, none};
  }

  bool contains(Index cell, const Vec3& point) {
    if (std::exchange(tiled_, cell) != cell) tile_cell(mesh_, cell, tiles_);
    const double slack = margin(cell) + bulge_of(mesh_, cell);
    return std::any_of(tiles_.begin(), tiles_.end(), [&](const Simplex& tile) {
      const CurvedSimplex flat{mesh_.dimension, tile.corners};
      Vec3 shares = flat.shares_of(point);
      for (int axis = 0; axis < 3; ++axis) shares[axis] = std::max(shares[axis], 0.0);
      return norm(flat.flat_point(shares / std::max(1.0, shares.x + shares.y + shares.z)) - point) <= slack;
    });
  }

  const Mesh& mesh_;
  std::vector<Box> boxes_;
  BoxTree tree_;
  Index tiled_ = none;
  std::vector<Simplex> tiles_;
};

/// Gauss points between the vertices on each segment, several to a cell. They are the same on all ranks.
std::vector<TracedPoint> sample_segments(const Tracer& tracer, const Communicator& communicator,
                                         std::span<const Ends> segments) {
  std::vector<double> sizes;
  std::vector<std::array<double, 2>> breaks;
  for (const Ends& ends : segments) {
    std::vector<double> own{0, 1};
    const auto number = static_cast<double>(sizes.size());
    sizes.push_back(ends[0] == ends[1] ? 0 : tracer.find_breaks(ends, own));
    for (const double share : own) breaks.push_back({number, share});
  }
  communicator.reduce(sizes, Communicator::Reduction::min);
  breaks = communicator.gather(std::move(breaks));
  std::sort(breaks.begin(), breaks.end());
  constexpr std::array<std::array<double, 2>, 4> gauss{{{0.06943184420297371, 0.17392742256872692},
                                                        {0.33000947820757187, 0.32607257743127305},
                                                        {0.6699905217924281, 0.32607257743127305},
                                                        {0.9305681557970262, 0.17392742256872692}}};
  std::vector<TracedPoint> samples;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const auto segment = static_cast<Index>(breaks[i][0]);
    const double step = breaks[i][1] - breaks[i - 1][1];
    if (breaks[i - 1][0] != breaks[i][0] || step <= 0) continue;
    const Vec3 way = segments[segment][1] - segments[segment][0];
    if (way == Vec3{}) {
      samples.push_back({segment, none, segments[segment][0], 1});
      continue;
    }
    constexpr double most_pieces = 1000;
    const auto pieces =
        static_cast<int>(std::clamp(std::ceil(2 * step * norm(way) / sizes[segment]), 1.0, most_pieces));
    for (int piece = 0; piece < pieces; ++piece) {
      for (const auto& [node, weight] : gauss)
        samples.push_back({segment, none,
                           segments[segment][0] + (breaks[i - 1][1] + step * (piece + node) / pieces) * way,
                           weight * step * norm(way) / pieces});
    }
  }
  return samples;
}

}  // namespace

std::vector<TracedPoint> trace_segments(const Mesh& mesh, std::span<const Ends> segments) {
  const Communicator& communicator = mesh.communicator();
  Tracer tracer(mesh);
  std::vector<TracedPoint> samples = sample_segments(tracer, communicator, segments);
  // A rank that has the vertex or the edge comes before one that only has a cell.
  std::vector<GlobalIndex> bids;
  for (TracedPoint& sample : samples) {
    tracer.locate(segments[sample.segment], sample);
    bids.push_back(communicator.rank() + communicator.size() * (sample.cell == none      ? 2
                                                                : sample.ends[0] == none ? 1
                                                                                         : 0));
  }
  communicator.reduce(bids, Communicator::Reduction::min);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (bids[i] % communicator.size() != communicator.rank()) samples[i].cell = none;
  }
  std::erase_if(samples, [](const TracedPoint& sample) { return sample.cell == none; });
  return samples;
}

}  // namespace vem
