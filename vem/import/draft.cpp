#include "vem/import/draft.hpp"

namespace vem {

void remove_defective_cells(Draft& draft, std::span<const Defect> found, std::vector<Defect>& grid_defects) {
  const CellSoup& soup = draft.soup;
  CellSoup kept{soup.dimension};
  std::vector<Index> origins;
  for (Index cell = 0; cell < soup.cell_count(); ++cell) {
    if (found[cell] != Defect::sound) {
      grid_defects[draft.origins[cell]] = found[cell];
      continue;
    }
    for (Index p = soup.begin(cell); p < soup.begin(cell + 1); ++p) kept.polygons.push_back(soup.polygons[p]);
    if (soup.dimension == 3) kept.close_polyhedron();
    origins.push_back(draft.origins[cell]);
  }
  kept.points = std::move(draft.soup.points);
  draft.soup = std::move(kept);
  draft.origins = std::move(origins);
}

void rewrite_polygons(Draft& draft, const std::function<void(Index, Lists&)>& rewrite) {
  const CellSoup& soup = draft.soup;
  CellSoup result{soup.dimension};
  std::vector<Index> origins;
  for (Index cell = 0; cell < soup.cell_count(); ++cell) {
    for (Index p = soup.begin(cell); p < soup.begin(cell + 1); ++p) rewrite(p, result.polygons);
    if (soup.dimension == 3) result.close_polyhedron();
    origins.resize(result.cell_count(), draft.origins[cell]);
  }
  result.points = std::move(draft.soup.points);
  draft.soup = std::move(result);
  draft.origins = std::move(origins);
}

}  // namespace vem
