#include "vem/problem/row_selection.hpp"

#include <iomanip>

#include "vem/problem/materials.hpp"
#include "vem/problem/row_region.hpp"

namespace vem {
namespace {

using Cover = RegionCutter::Cover;

/// Deals the walls out to the rows in turn.
class Dealer {
 public:
  Dealer(const Model& model, RowSelection& selection, RowLayer& layer)
      : model_(model),
        mesh_(model.mesh),
        problem_(model.problem),
        selection_(selection),
        layer_(layer),
        walls_(model),
        open_(walls_.faces.size()) {
    layer.face_rows.assign(mesh_.face_count(), none);
    std::iota(open_.begin(), open_.end(), 0);
    std::erase_if(open_, [&](Index wall) { return leave_to_ties(walls_.faces[wall]); });
  }

  void deal(Index row) {
    RowRegion region(mesh_, problem_, walls_, row);
    std::vector<Cover> covers;
    std::map<Index, RowRegion::Sides> cuts;
    RowRegion::Sides sides;
    for (const Index wall : open_) {
      if (!region.condition().varies_inside()) {
        covers.push_back(region.holds_at_centroid(wall) ? Cover::whole : Cover::nothing);
        continue;
      }
      covers.push_back(region.cover(wall, rest_of(walls_.faces[wall]), sides));
      if (covers.back() == Cover::part) cuts[wall] = std::move(sides);
    }
    const bool is_slack = region.cuts_are_slack();
    auto next = covers.begin();
    std::erase_if(open_, [&](Index wall) {
      Cover cover = *next++;
      if (cover == Cover::part && is_slack)
        cover = region.holds_at_centroid(wall) ? Cover::whole : Cover::nothing;
      const Index face = walls_.faces[wall];
      if (cover == Cover::whole) give_rest(face, row);
      if (cover == Cover::part) {
        add_part(face, row, std::move(cuts[wall][1]));
        rests_[face] = std::move(cuts[wall][0]);
      }
      return cover == Cover::whole;
    });
    warn_of_volume_numbers(row, region.condition());
  }

  void deal_the_rest(Index row) {
    for (const Index wall : open_) {
      const Index face = walls_.faces[wall];
      if (!mesh_.is_boundary(face)) continue;
      give_rest(face, mostly_radiates(face) ? selection_.radiation.face_rows[face] : row);
    }
  }

 private:
  /// Ties come before all rows. Returns whether they have the whole face.
  bool leave_to_ties(Index face) {
    const FaceCover* cover = model_.cover(face);
    if (cover == nullptr) return false;
    if (!cover->rest.empty()) rests_[face] = cover->rest;
    if (&layer_ == &selection_.radiation) return cover->rest.empty();
    if (cover->rest.empty() && cover->parts.size() == 1) {
      layer_.face_rows[face] = cover->parts[0].row;
    } else {
      for (const auto& [row, simplices] : cover->parts) add_part(face, row, simplices);
    }
    return cover->rest.empty();
  }

  [[nodiscard]] bool mostly_radiates(Index face) const {
    double area = 0;
    selection_.radiation.for_each_part(
        face, [&](Index /*row*/, std::span<const Simplex> part) { area += model_.area(face, part); });
    return area > 0 && area > model_.area(face) / 2;
  }

  std::span<const Simplex> rest_of(Index face) {
    if (const auto rest = rests_.find(face); rest != rests_.end()) return rest->second;
    whole_.clear();
    tile_polygon(mesh_.points, mesh_.face_vertices[face], whole_);
    return whole_;
  }

  void add_part(Index face, Index row, std::vector<Simplex> simplices) {
    std::vector<FacePart>& parts = layer_.cut_faces[face];
    const double measure = total_measure(simplices);
    // Rounding must not decide between equal halves.
    constexpr double clear_lead = 1.001;
    if (std::all_of(parts.begin(), parts.end(),
                    [&](const FacePart& part) { return measure > clear_lead * part.measure; }))
      layer_.face_rows[face] = row;
    parts.push_back({row, std::move(simplices), measure});
  }

  void give_rest(Index face, Index row) {
    if (const auto rest = rests_.find(face); rest != rests_.end()) return add_part(face, row, rest->second);
    layer_.face_rows[face] = row;
  }

  void warn_of_volume_numbers(Index row, const Sampler& condition) {
    if (problem_.face_layers || !condition.uses_cell_arrays() || condition.uses_position() ||
        condition.uses_normal())
      return;
    // The arrays in which Exodus and Gmsh number volumes and surfaces alike.
    for (const char* name : {"object_id", "ObjectId", "CellEntityIds", "gmsh_physical", "gmsh_geometrical"}) {
      if (!mentions(std::span(&selection_.rows[row].where, 1), name)) continue;
      selection_.warnings.push_back(message(
          selection_.name(row), " selects by ", name,
          ", but the input has no boundary cells, so it takes the whole outer surface of the volume with "
          "that number. If a side set or a surface is meant, tick it in the reader or export it with the "
          "mesh. If the volume is meant, select it by BlockId or by an array of another name."));
      return;
    }
  }

  const Model& model_;
  const Mesh& mesh_;
  const Problem& problem_;
  RowSelection& selection_;
  RowLayer& layer_;
  Walls walls_;
  /// The walls of which some part has no row yet.
  std::vector<Index> open_;
  /// That part, of the faces that have been cut.
  std::map<Index, std::vector<Simplex>> rests_;
  std::vector<Simplex> whole_;
};

/// A tagged face between two ranks may have its tag on both, and must count once.
void leave_cuts_to_one_rank(const Mesh& mesh, RowLayer& selection) {
  if (!mesh.communicator().distributed()) return;
  std::vector<Index> faces;
  std::vector<Key> keys;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (selection.face_rows[face] == none || !mesh.is_cut(face)) continue;
    faces.push_back(face);
    keys.push_back(entity_key(mesh, mesh.face_vertices[face]));
  }
  const std::vector<int> owners = Matching(mesh.communicator(), keys).owners();
  for (Index i = 0; i < count(faces); ++i) {
    if (owners[i] == mesh.communicator().rank()) continue;
    selection.face_rows[faces[i]] = none;
    selection.cut_faces.erase(faces[i]);
  }
}

std::vector<double> measure_rows(const Model& model, const RowSelection& selection) {
  const Mesh& mesh = model.mesh;
  std::vector<double> areas(selection.rows.size(), 0);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto add = [&](Index row, std::span<const Simplex> part) { areas[row] += model.area(face, part); };
    selection.for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      if (!selection.rows[row].radiates() && !selection.rows[row].joins()) add(row, part);
    });
    selection.radiation.for_each_part(face, add);
  }
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling)
    areas[model.contacts[coupling].row] += model.area(mesh.couplings[coupling][0]);
  for (const Tie& tie : model.all_ties().first(mesh.ties.size()))
    areas[tie.pair.row] += model.area(tie.front, tie.simplices);
  mesh.communicator().reduce(areas, Communicator::Reduction::sum);
  return areas;
}

/// A temperature holds on whole faces only, so it reaches past its outline or falls short of it.
void warn_of_cut_temperatures(const Model& model, RowSelection& selection) {
  std::vector<double> misplaced(selection.rows.size(), 0);
  for (const auto& [face, parts] : selection.cut_faces) {
    const Index winner = selection.face_rows[face];
    double taken = 0;
    for (const FacePart& part : parts) {
      const double area = model.area(face, part.simplices);
      taken += area;
      const int temperatures =
          (selection.is_dirichlet(winner) ? 1 : 0) + (selection.is_dirichlet(part.row) ? 1 : 0);
      if (temperatures == 0 ||
          (temperatures == 2 && selection.rows[winner].type == selection.rows[part.row].type &&
           selection.rows[winner].value == selection.rows[part.row].value))
        continue;
      misplaced[part.row] += area;
      if (selection.is_dirichlet(winner)) misplaced[winner] += area;
    }
    if (selection.is_dirichlet(winner)) misplaced[winner] += model.area(face) - taken;
  }
  model.mesh.communicator().reduce(misplaced, Communicator::Reduction::sum);
  for (Index row = 0; row < count(misplaced); ++row) misplaced[row] /= std::max(selection.areas[row], 1e-300);
  const auto worst =
      static_cast<Index>(std::max_element(misplaced.begin(), misplaced.end()) - misplaced.begin());
  constexpr double doubtful_share = 0.02;
  if (misplaced[worst] <= doubtful_share) return;
  selection.warnings.push_back(message(
      "The outline of ", selection.name(worst),
      " runs through faces, and a Temperature holds on a whole face or not at all. So an area of ",
      std::setprecision(3), misplaced[worst] * selection.areas[worst], ", or ",
      std::lround(100 * misplaced[worst]),
      "% of this row's, has the wrong condition. Tag the patch in the mesher, mesh along its outline, or "
      "merge with Simplify off."));
}

std::vector<BoundaryCondition> rows_and_rest(const Problem& problem) {
  std::vector<BoundaryCondition> rows = problem.boundary_conditions;
  rows.push_back(problem.insulates_the_rest()
                     ? BoundaryCondition{"", BoundaryType::neumann, "0"}
                     : BoundaryCondition{"", BoundaryType::dirichlet, problem.boundary_value});
  return rows;
}

}  // namespace

std::string row_property(Index row, std::string_view column) {
  return message("BoundaryConditions row ", row + 1, " (", column, ")");
}

std::string RowSelection::name(Index row) const {
  return row + 1 == count(rows) ? "the boundary that no row matches"
                                : row_property(row, '"' + rows[row].where + '"');
}

RowSelection::RowSelection(const Model& model) : rows(rows_and_rest(model.problem)) {
  const Mesh& mesh = model.mesh;
  const Problem& problem = model.problem;
  const Index last = count(rows) - 1;
  if (problem.has_rows_that_radiate()) {
    Dealer radiating(model, *this, radiation);
    for (Index row = 0; row < last; ++row) {
      if (rows[row].radiates()) radiating.deal(row);
    }
    leave_cuts_to_one_rank(mesh, radiation);
  }
  Dealer dealer(model, *this, *this);
  for (Index row = 0; row < last; ++row) {
    if (!rows[row].radiates() && !rows[row].joins()) dealer.deal(row);
  }
  dealer.deal_the_rest(last);
  leave_cuts_to_one_rank(mesh, *this);
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling) {
    if (const Index row = face_rows[mesh.couplings[coupling][0]]; is_dirichlet(row))
      fail(name(row),
           " holds a foil at a Temperature, but that lies in a Contact. Leave the foil's faces out of the "
           "Contact row, or give the foil a Power.");
  }
  areas = measure_rows(model, *this);
  spots = find_spots(model, areas, warnings);
  take_values(mesh, problem);
  for (Index row = 0; row < last; ++row) {
    if (areas[row] > 0 || spots.measures[row] > 0) continue;
    warnings.push_back(
        name(row) +
        (rows[row].bridges()
             ? " matches no inner face that an earlier row has not taken, and no two outer ones within its "
               "gap, so it has no effect. A "
               "contact lies between blocks or materials that touch, or on tagged inner faces. Its Value is "
               "the widest gap to bridge."
             : " matches no boundary face that an earlier row has not taken, so it has no effect."));
  }
  warn_of_cut_temperatures(model, *this);
}

void RowSelection::take_values(const Mesh& mesh, const Problem& problem) {
  rows = rows_and_rest(problem);
  for (Index row = 0; row + 1 < count(rows); ++row) {
    BoundaryCondition& condition = rows[row];
    if (!condition.has_value()) condition.value.assign(1, '0');
    if (condition.type == BoundaryType::power || condition.type == BoundaryType::isothermal)
      condition.value = spread_power(mesh, problem, row_property(row, "value"), condition.value,
                                     areas[row] + spots.measures[row]);
    if (condition.type == BoundaryType::power || condition.type == BoundaryType::insulated)
      condition.type = BoundaryType::neumann;
  }
  natural_cells.assign(mesh.cell_count(), false);
  natural_faces.clear();
  for (Index face = 0; face < mesh.face_count(); ++face) {
    for_each_natural_part(face, [&](Index /*row*/, auto /*part*/) {
      natural_cells[mesh.face_cells[face][0]] = true;
      if (natural_faces.empty() || natural_faces.back() != face) natural_faces.push_back(face);
    });
  }
}

}  // namespace vem
