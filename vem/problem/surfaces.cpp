#include "vem/problem/surfaces.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include "vem/problem/lay_ties.hpp"
#include "vem/problem/part_names.hpp"
#include "vem/problem/shape_warnings.hpp"

namespace vem {
namespace {

std::vector<double> gaps_of_rows(const Model& model) {
  std::vector<double> gaps;
  for (const BoundaryCondition& row : model.problem.boundary_conditions)
    gaps.push_back(row.joins() ? gap_of_row(model, count(gaps)) : 0);
  return gaps;
}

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

  [[nodiscard]] double facet_error() const {
    const Mesh& mesh = model.mesh;
    const Communicator& communicator = mesh.communicator();
    if (!communicator.any(faceting.lost_area > 0)) return 0;
    double volume = 0;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell)
      volume += model.metric.is_uniform() ? cell_measure(mesh, cell)
                                          : model.metric.volume(cell_moments(mesh, cell));
    volume = communicator.sum(volume);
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

}  // namespace

Surfaces examine_surfaces(const Model& closed, OpenedMesh* opened, Problem& problem) {
  const Survey survey(closed, opened, problem);
  const std::vector<Bridge> bridges =
      problem.has_rows_that_join()
          ? find_bridges(survey.model, survey.skin, survey.faceting, gaps_of_rows(survey.model))
          : std::vector<Bridge>();
  std::set<std::pair<Index, Index>> tied_parts;
  for (const auto& [facing, pair] : bridges)
    tied_parts.insert(std::minmax(survey.skin.faces[facing.faces[0]].cell.part,
                                  survey.skin.faces[facing.faces[1]].cell.part));
  Surfaces result{survey.facet_error(), shape_warnings(closed.mesh, problem, survey.bodies, tied_parts)};
  const Communicator& communicator = closed.mesh.communicator();
  const std::string unjoined = communicator.first_text(
      communicator.rank() > 0 ? "" : unjoined_warning(problem, survey.skin, survey.faceting, bridges));
  if (!unjoined.empty()) result.warnings.push_back(unjoined);
  if (problem.has_rows_that_join()) lay_ties(survey.skin, bridges, *opened, problem);
  return result;
}

void tie_again(const Model& closed, const Ties& before, OpenedMesh& opened, Problem& problem) {
  if (!problem.has_rows_that_join()) return;
  const Survey survey(closed, &opened, problem);
  std::vector<double> gaps = gaps_of_rows(survey.model);
  // Smaller faces bulge less, but are as far apart.
  constexpr double slack = 1.2;
  for (std::size_t row = 0; row < gaps.size(); ++row)
    gaps[row] = gaps[row] > 0 ? gaps[row] : slack * before.widest_gaps[row];
  lay_ties(survey.skin, find_bridges(survey.model, survey.skin, survey.faceting, gaps), opened, problem);
  opened.ties.widest_gaps = before.widest_gaps;
}

}  // namespace vem
