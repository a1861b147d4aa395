#include "vem/import/neighbour_checks.hpp"

#include <algorithm>
#include <unordered_map>

#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

// Unit normals whose product is beyond this are taken as parallel.
constexpr double parallel_cosine = 1 - 1e-6;

std::vector<Index> cells_of_sides(const CellSoup& soup, const Sides& sides) {
  std::vector<Index> cells;
  for (Index cell = 0; cell < soup.cell_count(); ++cell) cells.resize(sides.begin(cell + 1), cell);
  return cells;
}

/// Whether a connected patch, each cell turned by its sign, should be turned over as a whole.
bool faces_the_wrong_way(const CellSoup& soup, std::span<const Index> patch, std::span<const int> signs) {
  Vec3 sum;
  double area = 0;
  int votes = 0;
  for (const Index cell : patch) {
    const Vec3 normal = area_vector(soup.points, soup.polygons[cell]);
    sum += signs[cell] * normal;
    area += norm(normal);
    votes += signs[cell];
  }
  if (norm(sum) < parallel_cosine * area) return votes < 0;
  const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  return std::max({sum.z, sum.y, sum.x}, is_smaller) < 0;
}

}  // namespace

bool wind_polygons_alike(CellSoup& soup, const Sides& sides) {
  const std::vector<Index> cells = cells_of_sides(soup, sides);
  std::vector<int> signs(soup.cell_count(), 0);
  std::vector<Index> patch;
  bool any = false;
  for (Index seed = 0; seed < soup.cell_count(); ++seed) {
    if (signs[seed] != 0) continue;
    signs[seed] = 1;
    patch = {seed};
    for (std::size_t i = 0; i < patch.size(); ++i) {
      const Index cell = patch[i];
      for (Index side = sides.begin(cell); side < sides.begin(cell + 1); ++side) {
        const Index twin = sides.twin(side);
        if (twin < 0 || signs[cells[twin]] != 0) continue;
        signs[cells[twin]] = sides[side][0] == sides[twin][1] ? signs[cell] : -signs[cell];
        patch.push_back(cells[twin]);
      }
    }
    const int wrong_sign = faces_the_wrong_way(soup, patch, signs) ? 1 : -1;
    for (const Index cell : patch) {
      if (signs[cell] != wrong_sign) continue;
      std::reverse(soup.polygons[cell].begin(), soup.polygons[cell].end());
      any = true;
    }
  }
  return any;
}

std::vector<Defect> find_duplicates(const CellSoup& soup, const Sides& sides) {
  std::vector<Defect> defects(soup.cell_count(), Defect::sound);
  std::unordered_map<std::uint64_t, Index> first_copies;
  std::vector<Index> suspects = sides.clashing();
  // Two copies of a lone polygon pair up all round, like neighbours.
  for (Index cell = 0; soup.dimension == 2 && cell < soup.cell_count(); ++cell) {
    const auto is_paired_nearby = [&](Index side) {
      return sides.twin(side) >= 0 &&
             std::abs(sides.twin(side) - sides.twin(sides.begin(cell))) < count(soup.polygons[cell]);
    };
    if (is_paired_nearby(sides.begin(cell)) && is_paired_nearby(sides.begin(cell) + 1))
      suspects.push_back(sides.begin(cell));
  }
  std::sort(suspects.begin(), suspects.end());
  for (const Index side : suspects) {
    const Index cell = sides.cell(side);
    std::uint64_t hash = 0;
    for (Index own = sides.begin(cell); own < sides.begin(cell + 1); ++own) {
      const std::uint64_t face = vertex_set_hash(sides[own]);
      hash += face * face;
    }
    if (first_copies.try_emplace(hash, cell).first->second != cell) defects[cell] = Defect::duplicate;
  }
  return defects;
}

std::vector<Defect> find_clashes(const CellSoup& soup, const Sides& sides) {
  std::vector<Defect> defects(soup.cell_count(), Defect::sound);
  if (soup.dimension == 2) {
    // On a surface, winding says nothing about sides, so look for neighbours folded flat onto each other.
    const std::vector<Index> cells = cells_of_sides(soup, sides);
    std::vector<Vec3> normals(soup.cell_count());
    for (Index cell = 0; cell < soup.cell_count(); ++cell)
      normals[cell] = normalized(area_vector(soup.points, soup.polygons[cell]));
    for (Index side = 0; side < sides.size(); ++side) {
      const Index twin = sides.twin(side);
      if (twin < 0) continue;
      const double sign = sides[side][0] == sides[twin][1] ? 1 : -1;
      if (sign * dot(normals[cells[side]], normals[cells[twin]]) < -parallel_cosine)
        defects[cells[side]] = Defect::self_intersecting;
    }
  }
  for (const Index side : sides.clashing()) {
    Defect& defect = defects[sides.cell(side)];
    if (sides.twin(side) == Sides::crowded) {
      defect = Defect::non_manifold;
    } else if (soup.dimension == 3 && defect == Defect::sound) {
      defect = Defect::self_intersecting;
    }
  }
  return defects;
}

}  // namespace vem
