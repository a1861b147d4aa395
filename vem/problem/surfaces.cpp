#include "vem/problem/surfaces.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <utility>
#include "vem/geometry/box.hpp"
#include "vem/problem/lay_ties.hpp"
#include "vem/problem/part_names.hpp"
#include "vem/problem/row_region.hpp"
#include "vem/problem/row_selection.hpp"
#include "vem/problem/shape_warnings.hpp"

namespace vem {
namespace {

/// The skin of the mesh on which the problem now lies, and its facets.
struct Survey {
  Survey(const Model& closed, OpenedMesh* opened, const Problem& problem)
      : model{opened == nullptr ? closed.mesh : opened->mesh, problem, closed.metric, closed.cell_materials},
        bodies(closed.mesh),
        skin(
            model.mesh, bodies,
            [&problem, parts = PartNames(problem)](Index cell) {
              return CellName{parts.part_of(cell), problem.label(cell)};
            },
            problem.has_rows_that_join()),
        faceting(skin, [&](const Vec3& point) { return closed.metric.weight(point); }) {}

  [[nodiscard]] std::vector<double> gaps_of_rows(std::vector<std::string>& warnings) const {
    Box box;
    for (const Vec3& point : skin.points) box.add(point);
    std::vector<double> gaps;
    for (const BoundaryCondition& row : model.problem.boundary_conditions)
      gaps.push_back(row.bridges() ? gap_of_row(model, count(gaps), box.diagonal(), warnings) : 0);
    return gaps;
  }

  /// The pairs of parts that these faces are on. Parts that cross one another come close at a few.
  [[nodiscard]] std::vector<std::pair<Index, Index>> parts_of(std::span<const Facing> pairs,
                                                              Index least) const {
    std::map<std::pair<Index, Index>, Index> counts;
    std::vector<std::pair<Index, Index>> parts;
    for (const Facing& pair : pairs) {
      const std::pair<Index, Index> both =
          std::minmax(skin.faces[pair.faces[0]].cell.part, skin.faces[pair.faces[1]].cell.part);
      if (++counts[both] == least) parts.push_back(both);
    }
    return parts;
  }

  [[nodiscard]] double facet_error() const {
    const Mesh& mesh = model.mesh;
    const Communicator& communicator = mesh.communicator();
    if (!communicator.any(faceting.lost_area > 0)) return 0;
    double volume = parallel_sum(mesh.cell_count(), [&](Index cell) {
      return model.metric.volume(model.metric.is_uniform() ? CellMoments{.measure = cell_measure(mesh, cell)}
                                                           : cell_moments(mesh, cell));
    });
    // The facets weigh their lost volume as they do areas.
    volume = communicator.sum(volume) / model.metric.length();
    return communicator.max(faceting.lost_area == 0
                                ? 0
                                : std::max(faceting.lost_volume / (volume + faceting.lost_volume),
                                           faceting.lost_area / (faceting.area + faceting.lost_area)));
  }

  Model model;
  Bodies bodies;
  WholeSkin skin;
  Faceting faceting;
};

void warn_of_lone_faces(const FoldedSkin& folded, const OpenedMesh& opened, const Problem& problem,
                        std::vector<std::string>& warnings) {
  std::vector<double> areas(folded.asked_areas.size(), 0);
  for (const Tie& tie : std::span(opened.ties.all).first(opened.mesh.ties.size()))
    areas[tie.pair.row] += total_measure(tie.simplices);
  opened.mesh.communicator().reduce(areas, Communicator::Reduction::sum);
  for (Index row = 0; row < count(areas); ++row) {
    constexpr double enough = 0.98;
    if (areas[row] >= enough * folded.asked_areas[row]) continue;
    warnings.push_back(
        message(row_property(row, '"' + problem.boundary_conditions[row].where + '"'), " is Periodic, but ",
                std::lround(100 * (1 - areas[row] / folded.asked_areas[row])),
                "% of its area has no face across from it. That part is left to the other rows."));
  }
}

}  // namespace

Surfaces examine_surfaces(const Model& closed, OpenedMesh* opened, Problem& problem) {
  const Survey survey(closed, opened, problem);
  const Communicator& communicator = closed.mesh.communicator();
  Surfaces result{survey.facet_error()};
  std::vector<Bridge> bridges;
  if (problem.has_rows_that_join())
    bridges = find_bridges(survey.model, survey.skin, survey.faceting, survey.gaps_of_rows(result.warnings));
  const std::vector<Facing> unjoined =
      communicator.rank() > 0 ? std::vector<Facing>() : find_unjoined(survey.skin, survey.faceting, bridges);
  if (const std::string text =
          communicator.first_text(unjoined_warning(problem, survey.skin, survey.faceting, unjoined));
      !text.empty())
    result.warnings.push_back(text);

  // Parts that are joined, or that a warning asks to join, are expected to overlap a little.
  constexpr Index faces_of_an_interface = 8;
  std::vector<Facing> joined;
  for (const Bridge& bridge : bridges) joined.push_back(bridge.facing);
  const auto tied = survey.parts_of(joined, 1);
  std::set<std::pair<Index, Index>> touching(tied.begin(), tied.end());
  std::vector<std::array<Index, 2>> near;
  for (const auto& [a, b] : survey.parts_of(unjoined, faces_of_an_interface)) near.push_back({a, b});
  near = communicator.exchange(std::vector(communicator.size(), near))[0];
  for (const auto& [a, b] : near) touching.emplace(a, b);
  for (const std::string& text : shape_warnings(closed.mesh, problem, survey.bodies, touching))
    result.warnings.push_back(text);
  if (!problem.has_rows_that_join()) return result;
  const FoldedSkin folded(survey.model, survey.skin, survey.faceting, bridges);
  lay_ties(survey.skin, folded, bridges, *opened, problem);
  warn_of_lone_faces(folded, *opened, problem, result.warnings);
  return result;
}

void tie_again(const Model& closed, const Ties& before, OpenedMesh& opened, Problem& problem) {
  if (!problem.has_rows_that_join()) return;
  const Survey survey(closed, &opened, problem);
  std::vector<std::string> known_warnings;
  std::vector<double> gaps = survey.gaps_of_rows(known_warnings);
  // Smaller faces bulge less, but are as far apart.
  constexpr double slack = 1.2;
  for (std::size_t row = 0; row < gaps.size(); ++row)
    gaps[row] = gaps[row] > 0 ? gaps[row] : slack * before.widest_gaps[row];
  std::vector<Bridge> bridges = find_bridges(survey.model, survey.skin, survey.faceting, gaps);
  const FoldedSkin folded(survey.model, survey.skin, survey.faceting, bridges);
  lay_ties(survey.skin, folded, bridges, opened, problem);
  opened.ties.widest_gaps = before.widest_gaps;
}

}  // namespace vem
