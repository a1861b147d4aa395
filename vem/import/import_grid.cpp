#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <optional>

#include "vem/geometry/box.hpp"
#include "vem/import/cell_checks.hpp"
#include "vem/import/conform.hpp"
#include "vem/import/defect_report.hpp"
#include "vem/import/face_cells.hpp"
#include "vem/import/folded_cells.hpp"
#include "vem/import/grid.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/import/imprint.hpp"
#include "vem/import/lay_bends.hpp"
#include "vem/import/loose_cells.hpp"
#include "vem/import/mid_nodes.hpp"
#include "vem/import/neighbour_checks.hpp"
#include "vem/import/sharing.hpp"
#include "vem/import/warped_faces.hpp"
#include "vem/import/weld.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

bool any_defect(std::span<const Defect> defects) {
  return std::any_of(defects.begin(), defects.end(), [](Defect defect) { return defect != Defect::sound; });
}

/// Takes a grid through every step of tidying, in the one order that works.
class Importer {
 public:
  Importer(vtkUnstructuredGrid& grid, const ImportOptions& options)
      : grid_(grid), options_(options), communicator_(options.communicator), survey_(survey_grid(grid)) {}

  Import run() {
    draft_.soup.dimension = communicator_.max(survey_.highest_dimension);
    if (draft_.soup.dimension < 2) {
      fail(draft_.soup.dimension == none ? "The input is empty: it has no cells."
                                         : "The input has only points and lines.",
           " Choose a mesh of polygons or polyhedra.");
    }

    draft_.soup.points = read_points(grid_);
    read_cells(grid_, survey_, draft_);
    const std::vector<BentSide> marked = fold_mid_nodes(grid_, draft_, communicator_);
    has_mid_nodes_ = !marked.empty();
    estimate_precision();
    curved_ = read_curved_sides(grid_, survey_, draft_);
    curved_.sides.insert(curved_.sides.end(), marked.begin(), marked.end());
    options_.progress.report(0.15);
    tidy_and_weld();
    options_.progress.report(0.5);
    const std::vector<Index> twisted = split_and_check();
    if (!options_.tolerate_defects) unfold(twisted);
    options_.progress.report(0.6);
    mend_hanging_nodes();
    options_.progress.report(0.7);
    build_mesh();
    options_.progress.report(0.9);
    if (communicator_.distributed()) join_ranks();
    const bool is_imprinted = attach_lower_cells();
    lay_bends(grid_, curved_, is_imprinted || mended_contacts_ > 0, result_);
    report();
    result_.cell_dimensions = std::move(survey_.dimensions);
    result_.has_curved_cells = survey_.has_curved_cells || has_mid_nodes_;
    return std::move(result_);
  }

 private:
  void estimate_precision() {
    const CellSoup& soup = draft_.soup;
    constexpr Index samples = 1000;
    double extent = 0;
    std::vector<double> sizes;
    for (Index cell = 0; cell < soup.cell_count(); cell += soup.cell_count() / samples + 1) {
      const Box box = bounds(soup.points, soup.corners(cell));
      if (!(box.diagonal() < std::numeric_limits<float>::max())) continue;
      sizes.push_back(box.diagonal());
      for (int axis = 0; axis < 3; ++axis) extent = std::max({extent, -box.low[axis], box.high[axis]});
    }
    std::sort(sizes.begin(), sizes.end());
    const bool is_float =
        options_.rounded_to_float || (!sizes.empty() && grid_.GetPoints()->GetDataType() == VTK_FLOAT);
    const double rounding = communicator_.any(is_float) ? std::numeric_limits<float>::epsilon() / 2
                                                        : std::numeric_limits<double>::epsilon();
    // Coordinates too coarse for their cells are taken at their word, rather than letting the cells collapse.
    constexpr double greatest_share_of_a_cell = 1e-4;
    const double typical_size = communicator_.max(sizes.empty() ? 0 : sizes[sizes.size() / 2]);
    draft_.precision =
        std::min(rounding * communicator_.max(extent), greatest_share_of_a_cell * typical_size);
  }

  /// Returns the points of the cells that it removes.
  std::vector<LoosePoint> tidy() {
    result_.defects.assign(survey_.dimensions.size(), Defect::sound);
    drop_repeated_corners(draft_);
    const std::vector<Defect> defects = orient_and_check_cells(draft_);
    std::vector<LoosePoint> loose = points_of_defects(draft_, defects);
    if (any_defect(defects)) remove_defective_cells(draft_, defects, result_.defects);
    options_.progress.report(0.3);
    sides_.emplace(draft_.soup);
    return loose;
  }

  // Only points on the surface or in defective cells can need welding, so a tidy mesh is read once.
  void tidy_and_weld() {
    std::vector<LoosePoint> loose = tidy();
    const bool has_ids = grid_.GetPointData()->GetGlobalIds() != nullptr;
    if (!options_.weld_points && !has_ids) return;
    const std::vector<LoosePoint> surface = surface_points(draft_, *sides_);
    loose.insert(loose.end(), surface.begin(), surface.end());
    welds_ = find_welds(draft_.soup.points, loose);
    if (welds_.empty()) return;
    // Copies of a point that share a global id are one point, which is neither a crack nor worth a warning.
    std::vector<Index> copies;
    if (has_ids) copies = find_welds(draft_.soup.points, loose, read_global_ids(grid_));
    if (!options_.weld_points) welds_ = copies;
    if (welds_.empty()) return;
    for (Index point = 0; point < count(welds_); ++point) {
      if (welds_[point] != point && (copies.empty() || copies[point] == point))
        welded_points_.push_back(point);
    }
    read_welded_cells();
    tidy();
  }

  void read_welded_cells() {
    read_cells(grid_, survey_, draft_);
    if (has_mid_nodes_) fold_mid_nodes(grid_, draft_, {});
    if (welds_.empty()) return;
    for (Index& point : draft_.soup.polygons.values) point = welds_[point];
  }

  /// Returns the grid's cells that splitting has left folded.
  std::vector<Index> split_and_check() {
    std::vector<Index> twisted;
    if (split_warped_polygons(draft_, *sides_, communicator_, twisted,
                              find_bent_polygons(draft_, curved_, welds_)))
      sides_.emplace(draft_.soup);
    check_neighbours();
    return twisted;
  }

  /// Starts again with the folded cells joined to their neighbours, if they are few.
  void unfold(std::span<const Index> twisted) {
    std::vector<bool> is_folded = few_folded_cells(result_.defects, twisted, draft_.soup.cell_count());
    if (!communicator_.any(!is_folded.empty())) return;
    read_welded_cells();
    drop_repeated_corners(draft_);
    std::string place;
    if (!is_folded.empty()) {
      result_.absorbed_cells =
          join_folded_cells(draft_, is_folded, [&](Index cell) { return hash_of_data(grid_, cell); });
      place = describe_cell(grid_, std::find(is_folded.begin(), is_folded.end(), true) - is_folded.begin(),
                            communicator_);
    }
    tidy();
    split_and_check();
    const Index absorbed = communicator_.sum(count(result_.absorbed_cells));
    place = communicator_.first_text(place);
    if (absorbed == 0) return;
    result_.warnings.push_back(message(
        place, " is folded or lies under a fold. Such cells were joined to their neighbours, which leaves ",
        absorbed,
        " fewer. A joined cell has the data of its first part. Apply VEMQuality and Threshold its Defect "
        "array to see them."));
  }

  void remove(const std::vector<Defect>& defects) {
    if (!any_defect(defects)) return;
    remove_defective_cells(draft_, defects, result_.defects);
    sides_.emplace(draft_.soup);
  }

  void check_neighbours() {
    const bool is_2d = draft_.soup.dimension == 2;
    if (is_2d && wind_polygons_alike(draft_.soup, *sides_)) sides_.emplace(draft_.soup);
    if (!is_2d && sides_->clashing().empty()) return;
    remove(find_duplicates(draft_.soup, *sides_));
    remove(find_clashes(draft_.soup, *sides_));
  }

  [[nodiscard]] std::vector<Contact> contacts_of_open_sides() const {
    const std::vector<Index>& open = sides_->open();
    Skin skin;
    Index cell = 0;
    for (const Index side : open) {
      while (sides_->begin(cell + 1) <= side) ++cell;
      skin.add(draft_.soup.points, (*sides_)[side], draft_.soup.corners(cell));
    }
    std::vector<Contact> contacts = find_contacts(skin, draft_.precision);
    for (Contact& contact : contacts) contact = {open[contact.a], open[contact.b], contact.kind};
    return contacts;
  }

  void mend_hanging_nodes() {
    has_lost_cells_ = communicator_.any(any_defect(result_.defects));
    std::vector<Contact> contacts = contacts_of_open_sides();
    std::vector<std::array<Index, 2>> pairs;
    for (const Contact& contact : contacts) {
      if (contact.kind == Contact::Kind::flush && sides_->cell(contact.a) != sides_->cell(contact.b))
        pairs.push_back({contact.a, contact.b});
    }
    if (options_.allows_slits) spare_curved_interfaces(draft_, *sides_, curved_, welds_, pairs);
    if (options_.weld_points && !pairs.empty()) {
      mended_contacts_ = count(pairs);
      for (const auto& [a, b] : pairs)
        mended_cells_.insert(mended_cells_.end(),
                             {draft_.origins[sides_->cell(a)], draft_.origins[sides_->cell(b)]});
      conform(draft_, *sides_, pairs, added_points_);
      const std::vector<Defect> defects = orient_and_check_cells(draft_);
      remove_defective_cells(draft_, defects, result_.defects);
      sides_.emplace(draft_.soup);
      check_neighbours();
      contacts = contacts_of_open_sides();
    }
    // A hollow in one rank's piece may be another rank's cell, so those are judged once the pieces are
    // joined.
    if (communicator_.distributed()) return;
    for (const Contact& contact : contacts) {
      for (const Index side : {contact.a, contact.b}) {
        note_contact(contact.kind, draft_.origins[sides_->cell(side)],
                     draft_.soup.points[(*sides_)[side][0]]);
      }
    }
  }

  void note_contact(Contact::Kind kind, Index grid_cell, const Vec3& place) {
    // Leaving out a defective cell makes hollows that are no fault of its neighbours.
    if (has_lost_cells_) return;
    if (options_.weld_points && kind != Contact::Kind::gap && !options_.allows_slits) {
      result_.defects[grid_cell] = Defect::non_conforming;
      return;
    }
    if (kind == Contact::Kind::twin && !options_.weld_points) return;
    cells_at_gaps_.push_back(grid_cell);
    if (!gap_warning_.empty()) return;
    gap_warning_ =
        message("Cell ", grid_cell, " faces another across a very thin gap near ", place,
                ". They are not joined, so both sides count as boundary. If they are meant to touch, ",
                options_.weld_points ? "mesh the interface once for both" : "turn Weld Points on",
                ", or add a Bonded row with the width of the gap.");
  }

  void build_mesh() {
    CellSoup& soup = draft_.soup;
    std::vector<Index> vertices(soup.points.size(), none);
    for (const Index point : soup.polygons.values) vertices[point] = 0;
    const Index grid_points = count(soup.points) - count(added_points_);
    result_.mesh = connect(soup, *sides_);
    Mesh& mesh = result_.mesh;
    mesh.precision = draft_.precision;
    result_.cell_origins = std::move(draft_.origins);
    sides_.reset();
    draft_.soup = {};

    for (Index point = 0; point < count(vertices); ++point) {
      if (vertices[point] == none) continue;
      vertices[point] = count(result_.point_origins);
      mesh.points[vertices[point]] = mesh.points[point];
      result_.point_origins.push_back(point < grid_points ? PointOrigin{point, point}
                                                          : added_points_[point - grid_points]);
    }
    if (result_.point_origins.size() < vertices.size()) {
      mesh.points.resize(result_.point_origins.size());
      for (Index& point : mesh.face_vertices.values) point = vertices[point];
      for (Index& point : mesh.cell_vertices.values) point = vertices[point];
    }
    vertices.resize(grid_points);
    for (Index point = 0; point < count(welds_); ++point) vertices[point] = vertices[welds_[point]];
    result_.point_vertices = std::move(vertices);
    const std::vector<Index>& origins = result_.cell_origins;
    for (AbsorbedCell& absorbed : result_.absorbed_cells)
      absorbed.host = static_cast<Index>(std::lower_bound(origins.begin(), origins.end(), absorbed.host) -
                                         origins.begin());
  }

  /// Across ranks, only global ids can tell a crack from a cut.
  std::vector<GlobalIndex> crack_labels() {
    std::vector<GlobalIndex> labels;
    if (!labels_cracks_) return labels;
    for (const PointOrigin& origin : result_.point_origins)
      labels.push_back(
          static_cast<GlobalIndex>(grid_.GetPointData()->GetGlobalIds()->GetTuple1(origin.from)));
    return labels;
  }

  void join_ranks() {
    const Mesh& mesh = result_.mesh;
    labels_cracks_ =
        !options_.weld_points &&
        !communicator_.any(grid_.GetPointData()->GetGlobalIds() == nullptr && mesh.vertex_count() > 0);
    if (!options_.weld_points && !labels_cracks_) {
      result_.warnings.emplace_back(
          "Weld Points is off, but without global point ids a crack that runs along the cut between two "
          "ranks is closed.");
    }
    const std::vector<Defect> defects = join_pieces(result_.mesh, communicator_, crack_labels());
    for (const Contact& contact : boundary_contacts(mesh)) {
      note_contact(contact.kind, result_.cell_origins[mesh.face_cells[contact.a][0]],
                   face_centroid(mesh, contact.a));
    }
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (defects[cell] != Defect::sound) result_.defects[result_.cell_origins[cell]] = defects[cell];
    }
  }

  /// Returns whether that has divided faces.
  bool attach_lower_cells() {
    LowerCells lower(result_.mesh, grid_, survey_, result_.point_vertices);
    std::optional<std::vector<Index>> patches;
    if (!options_.tolerate_defects && !communicator_.any(any_defect(result_.defects)))
      patches = imprint_patches(grid_, lower, result_);
    if (patches) {
      if (communicator_.distributed()) join_pieces(result_.mesh, communicator_, crack_labels());
      lower = LowerCells(result_.mesh, grid_, survey_, result_.point_vertices);
    }
    result_.face_cells = std::move(lower).attach_strays(result_.mesh, patches.value_or(std::vector<Index>()),
                                                        result_.point_vertices);
    return patches.has_value();
  }

  void add_seam(const std::string& warning, std::span<const Index> points,
                std::span<const Index> grid_cells) {
    result_.warnings.push_back(warning);
    Seam& seam = result_.seams.emplace_back(Seam{warning});
    for (const Index point : points) {
      if (result_.point_vertices[point] != none) seam.vertices.push_back(result_.point_vertices[point]);
    }
    const std::vector<Index>& origins = result_.cell_origins;
    for (const Index cell : grid_cells) {
      const auto found = std::lower_bound(origins.begin(), origins.end(), cell);
      if (found != origins.end() && *found == cell)
        seam.cells.push_back(static_cast<Index>(found - origins.begin()));
    }
  }

  void report() {
    if (!options_.tolerate_defects) {
      const std::string defects = describe_defects(grid_, result_.defects, communicator_);
      if (!defects.empty())
        fail(defects, " Apply VEMQuality and Threshold its Defect array to see and remove such cells.");
    }
    if (const Index welded = communicator_.sum(count(welded_points_)); welded > 0) {
      add_seam(
          message("Welded ", welded,
                  " points to others at the same place. Turn Weld Points off to keep deliberate cracks."),
          welded_points_, {});
    }
    if (const Index mended = communicator_.sum(mended_contacts_); mended > 0)
      add_seam(
          message("Joined ", mended, " pairs of faces that touched without conforming, as at hanging nodes."),
          {}, mended_cells_);
    if (const std::string gap = communicator_.first_text(gap_warning_); !gap.empty())
      add_seam(gap, {}, cells_at_gaps_);
    // The boundary cells of a cell that was left out are loose through no fault of their own.
    if (communicator_.any(any_defect(result_.defects))) return;
    if (std::string loose = describe_loose_cells(result_.mesh, grid_, survey_, result_.face_cells);
        !loose.empty())
      result_.warnings.push_back(std::move(loose));
  }

  vtkUnstructuredGrid& grid_;
  const ImportOptions& options_;
  const Communicator& communicator_;
  GridSurvey survey_;
  Draft draft_;
  CurvedSides curved_;
  bool has_mid_nodes_ = false;
  std::optional<Sides> sides_;
  std::vector<Index> welds_;
  std::vector<PointOrigin> added_points_;
  /// These three are those of the grid.
  std::vector<Index> welded_points_;
  std::vector<Index> mended_cells_;
  std::vector<Index> cells_at_gaps_;
  Index mended_contacts_ = 0;
  bool has_lost_cells_ = false;
  bool labels_cracks_ = false;
  std::string gap_warning_;
  Import result_;
};

}  // namespace

Import import_grid(vtkUnstructuredGrid& grid, const ImportOptions& options) {
  return Importer(grid, options).run();
}

Mesh read_grid(vtkUnstructuredGrid& grid) { return import_grid(grid).mesh; }

}  // namespace vem
