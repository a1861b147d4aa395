#include "vem/import/loose_cells.hpp"

#include <vtkCellData.h>
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/simplices.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/import/face_cells.hpp"
#include "vem/import/sharing.hpp"

namespace vem {
namespace {

/// What another rank needs to tell whether a shell or a bar lies on its piece.
struct Probe {
  /// A bar's ends. A shell has a point inside it twice, and a normal.
  std::array<Vec3, 2> ends;
  Vec3 normal;
  double margin;
  Index cell;

  [[nodiscard]] bool is_shell() const { return normal != Vec3{}; }
  [[nodiscard]] Box box() const {
    Box result;
    for (const Vec3& end : ends) result.add(end);
    return result.grown(margin);
  }
};

void add_probes(const Draft& lower, double precision, std::vector<Probe>& probes) {
  const std::vector<Vec3>& points = lower.soup.points;
  std::vector<Triangle> triangles;
  for (Index polygon = 0; polygon < lower.soup.polygons.size(); ++polygon) {
    const auto loop = lower.soup.polygons[polygon];
    const double size = bounds(points, loop).diagonal();
    const double margin = tolerance(size, precision);
    if (count(loop) <= lower.soup.dimension || !std::isfinite(size) || size == 0) continue;
    if (lower.soup.dimension == 1) {
      probes.push_back({{points[loop[0]], points[loop[1]]}, {}, margin, lower.origins[polygon]});
    } else if (const Vec3 area = area_vector(points, loop); norm(area) > margin * size) {
      triangles.clear();
      triangulate(points, loop, triangles);
      const Vec3 inside = polygon_centroid(points, triangles[0]);
      if (!std::isfinite(norm(inside))) continue;
      probes.push_back(
          {{inside, inside}, normalized(area), margin + warp(points, loop), lower.origins[polygon]});
    }
  }
}

bool lies_on_cell(const Mesh& mesh, Index cell, const Probe& probe) {
  const auto faces = mesh.cell_faces[cell];
  if (probe.is_shell()) {
    return std::any_of(faces.begin(), faces.end(), [&](Index face) {
      const auto loop = mesh.face_vertices[face];
      return std::abs(dot(normalized(area_vector(mesh.points, loop)), probe.normal)) > 0.5 &&
             lies_on(mesh.points, loop, probe.ends[0], probe.margin);
    });
  }
  // Merging leaves a feature line between two vertices of a cell, where its edge may be gone, or on a longer
  // edge.
  return std::all_of(probe.ends.begin(), probe.ends.end(), [&](const Vec3& end) {
    return std::any_of(faces.begin(), faces.end(), [&](Index face) {
      Index from = mesh.face_vertices[face].back();
      for (const Index to : mesh.face_vertices[face]) {
        if (distance_to_segment(end, mesh.points[std::exchange(from, to)], mesh.points[to]) <= probe.margin)
          return true;
      }
      return false;
    });
  });
}

std::vector<char> which_lie_on(const Mesh& mesh, std::span<const Probe> probes) {
  std::vector<char> found(probes.size(), 0);
  if (probes.empty()) return found;
  std::vector<Box> boxes;
  for (const Probe& probe : probes) boxes.push_back(probe.box());
  const BoxTree tree(boxes);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    tree.search(bounds(mesh.points, mesh.cell_vertices[cell]), [&](Index i) {
      if (found[i] == 0 && lies_on_cell(mesh, cell, probes[i])) found[i] = 1;
    });
  }
  return found;
}

/// Removes the probes that lie on the piece of any rank.
void keep_loose(const Mesh& mesh, std::vector<Probe>& probes) {
  const Communicator& communicator = mesh.communicator();
  const Neighbourhood neighbourhood(mesh);
  std::vector<char> found = which_lie_on(mesh, probes);
  std::vector<std::vector<Index>> asked(communicator.size());
  std::vector<std::vector<Probe>> parcels(communicator.size());
  for (Index i = 0; i < count(probes); ++i) {
    if (found[i] != 0) continue;
    neighbourhood.for_each_rank(probes[i].box(), [&](int rank) {
      asked[rank].push_back(i);
      parcels[rank].push_back(probes[i]);
    });
  }
  std::vector<std::vector<char>> answers;
  for (const auto& parcel : communicator.exchange(parcels)) answers.push_back(which_lie_on(mesh, parcel));
  answers = communicator.exchange(answers);
  for (int rank = 0; rank < communicator.size(); ++rank) {
    for (std::size_t i = 0; i < asked[rank].size(); ++i) {
      if (answers[rank][i] != 0) found[asked[rank][i]] = 1;
    }
  }
  Index kept = 0;
  for (Index i = 0; i < count(probes); ++i) {
    if (found[i] == 0) probes[kept++] = probes[i];
  }
  probes.resize(kept);
}

}  // namespace

bool is_about_loose_bars(const std::string& warning) {
  return warning.starts_with("Ignored ") && warning.find(" bar") != std::string::npos &&
         warning.find("shell cell") == std::string::npos;
}

std::string describe_loose_cells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
                                 std::span<const FaceCell> attached) {
  const Communicator& communicator = mesh.communicator();
  GridSurvey rest = survey;
  for (const FaceCell& known : attached) rest.dimensions[known.cell] = none;
  std::vector<Probe> probes;
  for (int dimension = mesh.dimension - 1; dimension > 0; --dimension) {
    if (std::find(rest.dimensions.begin(), rest.dimensions.end(), dimension) == rest.dimensions.end())
      continue;
    // Merging takes the edges away from under the lines that it keeps.
    if (dimension == 1 && mesh.dimension == 3 && grid.GetCellData()->HasArray("MergedCells") != 0) continue;
    Draft lower;
    lower.soup.dimension = dimension;
    lower.soup.points = read_points(grid);
    read_cells(grid, rest, lower);
    add_probes(lower, mesh.precision, probes);
  }
  if (!communicator.any(!probes.empty())) return "";
  keep_loose(mesh, probes);
  const auto same_cell = [](const Probe& a, const Probe& b) { return a.cell == b.cell; };
  probes.erase(std::unique(probes.begin(), probes.end(), same_cell), probes.end());
  const auto own_shells = std::count_if(probes.begin(), probes.end(), std::mem_fn(&Probe::is_shell));
  const GlobalIndex shells = communicator.sum<GlobalIndex>(own_shells);
  const GlobalIndex bars = communicator.sum<GlobalIndex>(count(probes) - own_shells);
  if (shells + bars == 0) return "";
  const auto counted = [](GlobalIndex number, const char* noun) {
    return number == 0 ? "" : message(number, " ", noun, number == 1 ? "" : "s");
  };
  return message(
      "Ignored ", counted(shells, "shell cell"), shells > 0 && bars > 0 ? " and " : "", counted(bars, "bar"),
      " lying on no face or edge of the ", mesh.dimension == 3 ? "solid" : "surface", ", the first at ",
      communicator.first_text(probes.empty() ? "" : message(probes[0].ends[0])),
      ". No heat flows through such cells. Mesh them as ", mesh.dimension == 3 ? "solids" : "polygons",
      " if they matter, and else remove them with Threshold or Extract Block.");
}

}  // namespace vem
