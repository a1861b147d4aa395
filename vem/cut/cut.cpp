#include "vem/cut/cut.hpp"

#include "vem/cut/checks.hpp"
#include "vem/cut/finished_mesh.hpp"
#include "vem/cut/planner.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::cutting {
namespace {

/// One try at a model. It ends with a result that has passed every check, or with the place of a fault.
class CutAttempt {
 public:
  CutAttempt(const Mesh& input, const Facets& facets, Skeleton skeleton, const CutOptions& options)
      : input_(input), facets_(facets), skeleton_(std::move(skeleton)), options_(options) {}

  std::optional<CutMesh> run(int attempt, const Progress& progress, Vec3& fault) {
    constexpr int most_rounds = 8;
    const Index roots = count(skeleton_.complex.rooms);
    Planner planner(skeleton_, options_, attempt);
    planner.run(progress.part(0, 0.7));
    // Cells along a narrow slot are halved until the importer no longer takes it for a flaw. If that takes
    // too many, the first result stands, with its warning.
    std::optional<CutMesh> first;
    for (int round = 0; round < most_rounds; ++round) {
      std::optional<CutMesh> result = finish(roots, fault);
      if (!result) break;
      const Verdict verdict =
          read_back(result->mesh, options_, progress.part(1 - 0.3 / (round + 1), 1 - 0.3 / (round + 2)));
      const auto place = verdict.defect ? verdict.defect : find_lost_measure(facets_, skeleton_, *result);
      fault = place.value_or(fault);
      if (!place && verdict.warnings.empty()) {
        result->history = std::move(skeleton_.complex);
        return result;
      }
      std::vector<Index> rooms;
      for (const Index cell : verdict.cells_at_slots) rooms.push_back(result->cell_rooms[cell]);
      const Index cells = result->mesh.cell_count();
      if (!place && !first) {
        first = std::move(result);
        first->history = skeleton_.complex;
        for (const std::string& warning : verdict.warnings)
          first->warnings.push_back("In the cut mesh: " + warning);
      }
      if ((first && cells > 4 * first->mesh.cell_count() + 100) || !planner.halve_rooms(rooms)) break;
    }
    return first;
  }

 private:
  std::optional<CutMesh> finish(Index roots, Vec3& fault) {
    Complex& complex = skeleton_.complex;
    CutMesh result{.vertex_origins = skeleton_.vertex_origins, .roots = roots};
    for (Index root = 0; root < roots; ++root) append_leaves(complex, root, result.cell_rooms);
    for (const Index room : result.cell_rooms) {
      result.cell_regions.push_back(complex.rooms[room].origin);
      fault = complex.rooms[room].box.centre();
      if (!complex.rooms[room].is_sound) return {};
    }
    std::optional<FinishedMesh> finished = finish_mesh(complex, result.cell_rooms);
    if (!finished) return {};
    result.mesh = std::move(finished->mesh);
    result.mesh.precision = input_.precision;
    for (const Side side : finished->face_sides)
      result.face_walls.push_back(complex.walls[face_of(side)].origin);
    result.wall_faces = skeleton_.wall_facets;
    for (Index& facet : result.wall_faces.values) facet = facets_.origins[facet];
    return result;
  }

  const Mesh& input_;
  const Facets& facets_;
  Skeleton skeleton_;
  const CutOptions& options_;
};

/// The vertices of cells that would fold stay on the flat facets.
void put_on_curves(const Mesh& input, const CutOptions& options, CutMesh& result) {
  constexpr int most_tries = 6;
  const Mesh& flat = result.mesh;
  std::vector<const CurvedSimplex*> shapes;
  for (const Index wall : result.face_walls) {
    const Index face = wall == none ? none : result.wall_faces[wall][0];
    shapes.push_back(face != none && sway_of(input, face) > 0 ? input.bend(face) : nullptr);
  }
  std::vector<bool> pinned(flat.vertex_count(), false);
  std::optional<Vec3> place;
  for (int attempt = 0; attempt <= most_tries; ++attempt) {
    RoundedMesh& rounded = result.rounded.emplace(round_off(flat, shapes, input.bends.degree, pinned));
    std::vector<Index> spoilt = read_back(rounded.mesh, options, {}).defective_cells;
    spoilt.insert(spoilt.end(), rounded.spoilt_cells.begin(), rounded.spoilt_cells.end());
    if (spoilt.empty()) break;
    place = place.value_or(cell_moments(flat, spoilt[0]).centroid);
    for (const Index cell : spoilt) {
      for (const Index vertex : flat.cell_vertices[cell]) pinned[vertex] = true;
    }
    if (attempt + 1 == most_tries) pinned.assign(pinned.size(), true);
  }
  if (!place) return;
  result.warnings.push_back(
      message("Near ", *place,
              " the cut cells are thinner than the bulge of the curved faces, so they follow those only "
              "roughly there. Lower CutLayers, or use a finer mesh."));
}

}  // namespace
}  // namespace vem::cutting

namespace vem {

void check_options(const CutOptions& options) {
  constexpr int most_layers = 8;
  if (!(options.size >= 0 && std::isfinite(options.size)))
    fail("CutSize is ", options.size, ". Choose a length above 0, or 0 to have it chosen.");
  if (options.layers < 0 || options.layers > most_layers)
    fail("CutLayers is ", options.layers, ". Choose a number from 0 to ", most_layers, ".");
}

CutMesh cut(const Mesh& mesh, const CutOptions& options) {
  constexpr int most_attempts = 4;
  constexpr double most_cells = 1e6;
  check_options(options);
  if (mesh.communicator().distributed()) fail("Cutting needs the whole mesh on one rank.");
  const cutting::Facets facets = cutting::facets_of(mesh, options);
  options.progress.report(0.15);
  cutting::Skeleton skeleton = cutting::fuse_facets(facets);
  options.progress.report(0.2);
  cutting::add_rooms(facets, skeleton);
  for (Index wall = 0; wall < skeleton.wall_facets.size() && mesh.bends.degree > 1; ++wall)
    skeleton.complex.sways.push_back(sway_of(mesh, facets.origins[skeleton.wall_facets[wall][0]]));
  double measure = 0;
  for (const cutting::Room& room : skeleton.complex.rooms) measure += skeleton.complex.measure(room);
  if (options.size > 0 && measure > most_cells * std::pow(options.size / 2, facets.dimension))
    fail("CutSize is ", options.size, ", which would make over a million cells. Raise it, or choose 0.");
  Vec3 fault;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    const Progress progress = attempt == 0 ? options.progress.part(0.25, 1) : options.progress.part(1, 1);
    std::optional<CutMesh> result =
        cutting::CutAttempt(mesh, facets, skeleton, options).run(attempt, progress, fault);
    if (!result) continue;
    if (mesh.bends.degree > 1) cutting::put_on_curves(mesh, options, *result);
    return std::move(*result);
  }
  fail("Method \"Cut\" found no sound cells near ", fault,
       ". The model may have a crack, or details as small as the rounding of its points. Try another "
       "CutSize, or "
       "Method \"Quality\".");
}

}  // namespace vem
