#include "vem/mesh/curved_cells.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "vem/geometry/polygon.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

/// Takes the bend's terms, for which the shape must have its corners from place `first` on.
void take_bend(const CurvedSimplex& bend, int first, CurvedSimplex& shape) {
  Steps places{};
  for (int i = 0; i <= bend.dimension; ++i) {
    places[i] = static_cast<int>(
        std::find(shape.corners.begin() + first, shape.corners.begin() + shape.dimension, bend.corners[i]) -
        shape.corners.begin());
  }
  shape.take_terms(bend, places);
}

/// Makes the tiles of one cell.
class CurvedTiler {
 public:
  CurvedTiler(const Mesh& mesh, Index cell, std::vector<CurvedTile>& tiles)
      : mesh_(mesh),
        cell_(cell),
        up_(mesh.dimension == 2 ? normalized(area_vector(mesh.points, mesh.cell_vertices[cell])) : Vec3{}),
        tiles_(tiles) {}

  void add_upright(CurvedSimplex shape) {
    CurvedTile tile{{shape.dimension, shape.corners}, mesh_.dimension == 2 ? up_ : Vec3{1, 0, 0}};
    if (tile.measure(tile.shape.jet({})) < 0) tile.up = -tile.up;
    tile.shape = std::move(shape);
    tiles_.push_back(std::move(tile));
  }

  void add_cones(const Vec3& centre) {
    std::vector<Simplex> bases;
    for (const Index face : mesh_.cell_faces[cell_]) {
      bases.clear();
      tile_polygon(mesh_.points, mesh_.face_vertices[face], bases);
      for (const Simplex& base : bases) {
        CurvedSimplex cone{mesh_.dimension, {centre, base.corners[0], base.corners[1], base.corners[2]}};
        if (const CurvedSimplex* bend = mesh_.bend(face)) take_bend(*bend, 1, cone);
        add_upright(std::move(cone));
      }
    }
  }

  /// The space between a face and its twin is a prism without height at its corners. Its simplices are those
  /// of any prism, with the terms of the face on the upper corners.
  void add_sliver(Index face) {
    const CurvedSimplex& bend = *mesh_.bend(face);
    const int dimension = mesh_.dimension;
    Steps rising{0, 1, 2, 3};
    const auto is_lower = [&](int a, int b) {
      const Vec3& p = bend.corners[a];
      const Vec3& q = bend.corners[b];
      return std::array{p.x, p.y, p.z} < std::array{q.x, q.y, q.z};
    };
    for (int i = 1; i < dimension; ++i) {
      for (int j = i; j > 0 && is_lower(rising[j], rising[j - 1]); --j) std::swap(rising[j], rising[j - 1]);
    }
    const Vec3 outward = (mesh_.points_outward(face, cell_) ? 1 : -1) * face_vector(mesh_, face);
    for (int doubled = 0; doubled + 1 < dimension; ++doubled) {
      CurvedSimplex shape{dimension};
      CurvedSimplex raised{dimension};
      for (int corner = 0; corner <= dimension; ++corner) {
        shape.corners[corner] = bend.corners[rising[corner <= doubled ? corner : corner - 1]];
        raised.corners[corner] = shape.corners[corner] + (corner <= doubled ? Vec3{} : outward);
      }
      for (const auto& [powers, vector] : bend.terms) {
        if (doubled > 0 && powers[rising[0]] > 0) continue;
        Steps own{};
        for (int i = doubled; i < dimension; ++i) own[i + 1] = powers[rising[i]];
        shape.terms.push_back({own, vector});
      }
      if (shape.terms.empty()) continue;
      add_upright(std::move(raised));
      tiles_.back().shape = std::move(shape);
    }
  }

 private:
  const Mesh& mesh_;
  Index cell_;
  Vec3 up_;
  std::vector<CurvedTile>& tiles_;
};

bool is_within(const Vec3& shares, double margin) {
  return std::min({shares.x, shares.y, 1 - shares.x - shares.y}) >= -margin;
}

bool lies_on_twin(const CurvedSimplex& bend, const Vec3& point) {
  constexpr double margin = 1e-7;
  const Vec3 shares = bend.shares_of(point);
  return is_within(shares, margin) &&
         norm(bend.flat_point(shares) - point) <= margin * norm(bend.corners[1] - bend.corners[0]);
}

bool is_simplex_cell(const Mesh& mesh, Index cell) {
  return count(mesh.cell_vertices[cell]) == mesh.dimension + 1;
}

CurvedSimplex curved_simplex_as_listed(const Mesh& mesh, Index cell) {
  std::array<Vec3, 4> corners;
  for (int i = 0; i <= mesh.dimension; ++i) corners[i] = mesh.points[mesh.cell_vertices[cell][i]];
  return curved_simplex(mesh, cell, std::span(corners).first(mesh.dimension + 1));
}

}  // namespace

CurvedSimplex curved_simplex(const Mesh& mesh, Index cell, std::span<const Vec3> corners) {
  CurvedSimplex shape{mesh.dimension};
  std::copy(corners.begin(), corners.end(), shape.corners.begin());
  for (const Index face : mesh.cell_faces[cell]) {
    if (const CurvedSimplex* bend = mesh.bend(face)) take_bend(*bend, 0, shape);
  }
  return shape;
}

double CurvedTile::measure(const CurvedSimplex::Jet& jet) const {
  const Vec3 across = cross(jet.tangents[0], jet.tangents[1]);
  return shape.dimension == 2 ? dot(across, up) / 2 : up.x * dot(across, jet.tangents[2]) / 6;
}

void tile_curved_cell(const Mesh& mesh, Index cell, std::vector<CurvedTile>& tiles) {
  tiles.clear();
  CurvedTiler tiler(mesh, cell, tiles);
  if (is_simplex_cell(mesh, cell)) return tiler.add_upright(curved_simplex_as_listed(mesh, cell));
  if (const std::optional<Vec3> centre = star_centre(mesh, cell)) return tiler.add_cones(*centre);
  std::vector<Simplex> flat;
  tile_cell(mesh, cell, flat);
  for (const Simplex& simplex : flat) tiler.add_upright({mesh.dimension, simplex.corners});
  for (const Index face : mesh.cell_faces[cell]) {
    if (mesh.bend(face) != nullptr) tiler.add_sliver(face);
  }
}

bool lies_under_bend(const Mesh& mesh, Index cell, const Vec3& point) {
  bool is_under = false;
  for (const Index face : mesh.cell_faces[cell]) {
    const CurvedSimplex* bend = mesh.bend(face);
    if (bend == nullptr) continue;
    Vec3 foot = bend->flat_point(bend->shares_of(point));
    if (!is_within(bend->shares_of(foot), 0.5)) continue;
    const Vec3 height = point - foot;
    const double share = dot(height, height) / dot(height, bend->offset(foot));
    if (!(share > 0 && share < 2)) continue;
    foot = bend->flat_point(bend->shares_of(point - share * bend->offset(foot)));
    is_under ^= is_within(bend->shares_of(foot), 0) && dot(height, height) < dot(height, bend->offset(foot));
  }
  return is_under;
}

const CurvedSimplex* bend_at(const Mesh& mesh, Index cell, std::span<const Vec3> corners) {
  for (const Index face :
       count(corners) > mesh.dimension ? std::span<const Index>() : mesh.cell_faces[cell]) {
    const CurvedSimplex* bend = mesh.bend(face);
    const auto has = [&](const Vec3& corner) {
      return std::count(bend->corners.begin(), bend->corners.begin() + mesh.dimension, corner) > 0;
    };
    if (bend != nullptr && std::all_of(corners.begin(), corners.end(), has)) return bend;
  }
  return nullptr;
}

CurvedSimplex curved_part(const Mesh& mesh, Index cell, std::span<const Vec3> corners) {
  if (is_simplex_cell(mesh, cell)) return curved_simplex(mesh, cell, corners);
  CurvedSimplex shape{mesh.dimension};
  std::copy(corners.begin(), corners.end(), shape.corners.begin());
  std::vector<Vec3> touching;
  std::vector<Vec3> offsets;
  for (const Index face : mesh.cell_faces[cell]) {
    const CurvedSimplex* bend = mesh.bend(face);
    if (bend == nullptr) continue;
    Steps places{};
    touching.clear();
    for (int i = 0; i < count(corners) && count(touching) < mesh.dimension; ++i) {
      if (!lies_on_twin(*bend, corners[i])) continue;
      places[touching.size()] = i;
      touching.push_back(corners[i]);
      shape.corners[i] = bend->moved(corners[i]);
    }
    if (touching.size() > 1) shape.take_terms(bend->part(touching, mesh.bends.degree), places);
  }
  return shape;
}

bool is_inside_out(const Mesh& mesh, Index cell) {
  if (is_simplex_cell(mesh, cell)) {
    const CurvedSimplex shape = curved_simplex_as_listed(mesh, cell);
    // No term changes the tangents by more than this share, as measured by the flat simplex.
    double change = 0;
    for (const CurvedSimplex::Term& term : shape.terms)
      change += 2 * norm(shape.shares_of(shape.corners[0] + term.vector));
    if (change < 0.5) return false;
    // At the tip of a crack, quarter-point cells have no volume on purpose.
    constexpr double least_stretch = -1e-4;
    constexpr int samples = 3;
    const auto nodes = lattice(mesh.dimension, samples);
    return std::any_of(nodes.begin(), nodes.end(), [&](const Steps& steps) {
      const Vec3 shares = Vec3{1.0 * steps[1], 1.0 * steps[2], 1.0 * steps[3]} / samples;
      return !(shape.stretch(shape.jet(shares)) > least_stretch);
    });
  }
  // The mean height of a bend is that of a few points on it.
  double gain = 0;
  for (const Index face : mesh.cell_faces[cell]) {
    const CurvedSimplex* bend = mesh.bend(face);
    if (bend == nullptr) continue;
    const Vec3 outward = (mesh.points_outward(face, cell) ? 1 : -1) * face_vector(mesh, face);
    for (int corner = 0; corner < mesh.dimension; ++corner) {
      const Vec3 middle = face_centroid(mesh, face);
      const Vec3 point = middle + (mesh.dimension == 2 ? 0.577 : 0.5) * (bend->corners[corner] - middle);
      gain += dot(bend->offset(point), outward) / mesh.dimension;
    }
  }
  constexpr double greatest_loss = 0.9;
  return !(gain > -greatest_loss * cell_measure(mesh, cell));
}

}  // namespace vem
