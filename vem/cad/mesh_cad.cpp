#include "vem/cad/mesh_cad.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "vem/cad/cad_names.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/io/deck.hpp"

namespace vem {
namespace {

constexpr int cells_round_a_circle = 12;
// Bending a coarse cell may turn it inside out. If this cannot mend that, the mesh that was saved before it
// stands.
constexpr std::string_view untangling =
    "Mesh.HighOrderThresholdMin = 0.05;\nMesh.HighOrderThresholdMax = 100;\nMesh.HighOrderNumLayers = 2;\n"
    "Mesh.HighOrderPassMax = 8;\nMesh.HighOrderIterMax = 40;\nOptimizeMesh \"HighOrder\";\n";

double total_measure(std::span<const CadEntity> entities) {
  double sum = 0;
  for (const CadEntity& entity : entities) sum += entity.measure;
  return sum;
}

class CadMesher {
 public:
  CadMesher(CadFormat format, const std::string& bytes, const std::string& file_name,
            const CadOptions& options)
      : file_name_(file_name),
        options_(options),
        unit_(examine_cad_text(format, bytes, file_name)),
        job_(format, bytes, file_name),
        builder_(file_name) {}

  CadMesh mesh(const Progress& progress) {
    std::optional<GmshMesh> cells;
    const bool has_solids = survey(3, {}, progress.part(0, 0.1));
    if (has_solids) cells = mesh_somehow(progress.part(0.1, 0.95));
    // Many IGES files have just the faces of a solid. One face alone, as a ball's, is closed by the second
    // way.
    for (const Reading& sewing :
         {Reading{"Geometry.OCCSewFaces = 1;\nGeometry.OCCMakeSolids = 1;\n"},
          Reading{"",
                  "skin = newsl;\nSurface Loop(skin) = {Surface{:}} Using Sewing;\nVolume(1) = {skin};\n"}}) {
      if (!has_solids && !cells && survey(3, sewing, progress.part(0.1, 0.15)))
        cells = mesh_somehow(progress.part(0.15, 0.95));
    }
    if (!has_solids && !cells) {
      if (!survey(2, {}, progress.part(0.15, 0.2)))
        fail(file_name_, job_.first_error().empty()
                             ? " has no solid and no face."
                             : " could not be read by Gmsh: " + job_.first_error() + ".");
      cells = mesh_somehow(progress.part(0.2, 0.95));
      builder_.warn(
          "The file has no solid, and its faces do not close one. So the mesh is 2D, and is solved as if it "
          "were 1 m thick.");
    }
    if (has_solids && has_loose_faces_) builder_.warn("Faces that belong to no solid were left out.");
    if (!cells)
      fail("Gmsh could not mesh ", file_name_, ": ", failure_, ". Try a MeshSize below ",
           std::setprecision(2), size_ / per_unit(), ", or repair the model in its CAD program.");
    warn_of_overlaps();
    add_cad_mesh(*cells, report_, per_unit(), builder_);
    CadMesh result{builder_.finish(), size_ / per_unit()};
    result.unit = unit_;
    return result;
  }

 private:
  /// Lines of script for before and after the file is read.
  struct Reading {
    std::string before;
    std::string after;
  };
  struct Attempt {
    bool trims = false;
    /// With smaller cells and the slower, surer way to mesh faces.
    bool is_careful = false;
    bool imprints = true;
  };

  /// Open CASCADE works in millimetres, whatever the file's unit.
  [[nodiscard]] double per_unit() const { return unit_ == nullptr ? 1 : 1000 * unit_->metres; }
  [[nodiscard]] std::string_view kind() const { return gmsh_kind(report_.dimension); }
  [[nodiscard]] std::string list_parts() const { return message("parts() = ", kind(), "{:};\n"); }
  [[nodiscard]] std::string list_faces() const {
    return message("faces() = Unique(Abs(Boundary{", kind(), "{parts()};}));\n",
                   GmshJob::report("face", report_.dimension - 1, "faces"));
  }

  bool run(const std::string& script, const Progress& progress) {
    return job_.run(reading_.before, reading_.after + script, progress);
  }

  /// Returns whether there are parts of that dimension, and chooses the size for them.
  bool survey(int dimension, const Reading& reading, const Progress& progress) {
    reading_ = reading;
    report_.dimension = dimension;
    const std::string script = list_parts() + GmshJob::report("part", dimension, "parts") + list_faces() +
                               "all() = Surface{:};\n" + GmshJob::report("any", 2, "all");
    // Some files read only without their labels.
    if (!run(script, progress) && job_.reported("any").empty()) {
      reading_.before += "Geometry.OCCImportLabels = 0;\n";
      run(script, progress);
    }
    report_.parts = job_.reported("part");
    Box box;
    for (const CadEntity& part : report_.parts) box.add(part.box);
    const double measure = total_measure(report_.parts);
    if (report_.parts.empty() || !(measure > 1e-12 * std::pow(box.diagonal(), dimension))) return false;
    const std::vector<CadEntity> faces = job_.reported("face");
    has_loose_faces_ = job_.reported("any").size() > faces.size();
    const Vec3 sides = box.high - box.low;
    // A curved shell would be solved by its corners anyway.
    is_curved_ = options_.is_curved &&
                 (dimension == 3 || std::min({sides.x, sides.y, sides.z}) < 1e-4 * box.diagonal());
    choose_size(box.diagonal(), measure, total_measure(faces));
    return true;
  }

  void choose_size(double diagonal, double measure, double skin) {
    const bool is_solid = report_.dimension == 3;
    // Twice the thickness of a typical wall, unless that takes more than about 20,000 triangles.
    const double finest = is_solid ? std::sqrt(skin / 8000) : std::sqrt(measure / 8000);
    size_ = options_.mesh_size > 0
                ? options_.mesh_size * per_unit()
                : std::min(diagonal / (is_solid ? 12 : 30), std::max(4 * measure / skin, finest));
    const double cells = is_solid ? 5 * measure / std::pow(size_, 3) + 2 * skin / (size_ * size_)
                                  : 2.3 * measure / (size_ * size_);
    constexpr double most_cells = 20e6;
    if (cells > most_cells) {
      fail("MeshSize ", options_.mesh_size, " would give about ", std::setprecision(2), cells,
           " cells, over the limit of 20 million. It is in the file's unit, in which the model is ",
           std::setprecision(4), diagonal / per_unit(), " across.");
    }
  }

  /// Each part loses what smaller ones have of it.
  [[nodiscard]] std::string trim_parts() const {
    std::vector<CadEntity> parts = report_.parts;
    std::stable_sort(parts.begin(), parts.end(),
                     [](const CadEntity& a, const CadEntity& b) { return a.measure > b.measure; });
    std::string script;
    for (auto part = parts.begin(); part != parts.end(); ++part) {
      std::string tools;
      for (const CadEntity& other : std::span(part + 1, parts.end())) {
        if (part->box.meets(other.box)) tools += message(tools.empty() ? "" : ", ", other.tag);
      }
      script += tools.empty() ? message("left() = {", part->tag, "};\n")
                              : message("left() = BooleanDifference{", kind(), "{", part->tag, "}; Delete;}{",
                                        kind(), "{", tools, "};};\n");
      script += GmshJob::report(message("left", part->tag), report_.dimension, "left");
    }
    return script;
  }

  [[nodiscard]] std::string script(const Attempt& attempt) const {
    const auto [trims, is_careful, imprints] = attempt;
    const double size = is_careful ? size_ / 2 : size_;
    std::string text = trims ? trim_parts() : "";
    text += list_parts();
    if (report_.dimension == 3) text += "Recursive Delete {Surface{:};}\n";
    text += "Recursive Delete {Curve{:};}\nDelete {Point{:};}\n";
    if (imprints && report_.parts.size() > 1)
      text += message("BooleanFragments{", kind(), "{parts()}; Delete;}{}\n", list_parts());
    text += GmshJob::report("piece", report_.dimension, "parts") + list_faces();
    // Parts that overlap have become more pieces, or less in all.
    if (!trims && imprints) {
      text += message(std::setprecision(17), "sum = 0;\nFor i In {0:#parts() - 1}\n  sum += Abs(Mass ",
                      kind(), "{parts(i)});\nEndFor\nIf (#parts() != ", report_.parts.size(), " || sum < ",
                      0.9999 * total_measure(report_.parts), ")\n  Abort;\nEndIf\n");
    }
    return text + message(std::setprecision(17), "Physical ", kind(), "(1) = {parts()};\nPhysical ",
                          gmsh_kind(report_.dimension - 1), "(2) = {faces()};\n", "Mesh.MeshSizeMax = ", size,
                          ";\nMesh.MeshSizeMin = ", size / (is_careful ? 50 : 10),
                          ";\nMesh.MeshSizeFromPoints = 0;\n",
                          "Mesh.MeshSizeFromCurvature = ", (is_careful ? 2 : 1) * cells_round_a_circle, ";\n",
                          is_careful ? "Mesh.Algorithm = 1;\n" : "",
                          "Mesh.ElementOrder = ", is_curved_ ? 2 : 1,
                          ";\nMesh.Binary = 1;\nMesh.MshFileVersion = 4.1;\nMesh ", report_.dimension, ";\n",
                          GmshJob::save(is_curved_ ? untangling : ""));
  }

  void read_report(bool trims) {
    report_.pieces = job_.reported("piece");
    report_.faces = job_.reported("face");
    report_.trimmed = trims ? std::vector<CadEntity>() : report_.parts;
    for (const CadEntity& part : trims ? std::span(report_.parts) : std::span<CadEntity>()) {
      for (const CadEntity& left : job_.reported(message("left", part.tag)))
        report_.trimmed.emplace_back(left).tag = part.tag;
    }
  }

  /// Gmsh may pass over a solid without an error.
  [[nodiscard]] bool fills_all_pieces(const GmshMesh& mesh) const {
    std::set<int> filled;
    for (const GmshMesh::Element& element : mesh.elements) {
      if (cell_dimension(element.vtk_type) == report_.dimension) filled.insert(element.entity);
    }
    return filled.size() == report_.pieces.size() && !report_.trimmed.empty();
  }

  /// Each attempt after the first answers the way in which the last has failed.
  std::optional<GmshMesh> mesh_somehow(const Progress& progress) {
    for (Attempt attempt;;) {
      const bool has_run = run(script(attempt), progress);
      read_report(attempt.trims);
      if (std::optional<GmshMesh> mesh =
              has_run && job_.has_mesh() ? std::optional(job_.mesh()) : std::nullopt;
          mesh && fills_all_pieces(*mesh)) {
        size_ /= attempt.is_careful ? 2 : 1;
        if (!attempt.imprints)
          builder_.warn(
              "The solids could not be imprinted on one another, so they are meshed apart. Join those that "
              "touch with a Bonded row.");
        return mesh;
      }
      failure_ = has_run ? "a solid was left empty" : job_.first_error();
      const bool cannot_imprint = attempt.imprints && (failure_.starts_with("Boolean") ||
                                                       (attempt.is_careful && report_.parts.size() > 1));
      if (has_run && !job_.has_mesh() && !attempt.trims) {
        attempt.trims = true;
      } else if (cannot_imprint) {
        attempt = {.imprints = false};
      } else if (std::exchange(attempt.is_careful, true)) {
        return std::nullopt;
      }
    }
  }

  void warn_of_overlaps() {
    std::string list;
    int listed = 0;
    for (const CadEntity& part : report_.parts) {
      double left = 0;
      for (const CadEntity& piece : report_.trimmed) left += piece.tag == part.tag ? piece.measure : 0;
      constexpr int most_listed = 5;
      if (left > 0.9999 * part.measure || ++listed > most_listed) continue;
      list += message(std::setprecision(3), listed > 1 ? ", " : "", name_of_part(report_, part.tag), " by ",
                      100 * (1 - left / part.measure), "%");
    }
    if (listed > 0)
      builder_.warn(message("Parts overlap, and the smaller keeps what two share. That shrinks ", listed,
                            " of them: ", list, "."));
  }

  std::string file_name_;
  CadOptions options_;
  const LengthUnit* unit_;
  GmshJob job_;
  MeshBuilder builder_;
  /// That with which the parts were found.
  Reading reading_;
  bool has_loose_faces_ = false;
  bool is_curved_ = false;
  CadReport report_;
  /// In Gmsh's unit.
  double size_ = 0;
  std::string failure_;
};

}  // namespace

CadMesh mesh_cad_file(const std::filesystem::path& path, const CadOptions& options,
                      const Progress& progress) {
  const std::optional<CadFormat> format = cad_format_of(path);
  if (!format) fail(path.string(), " is not a .step, .stp, .iges, .igs or .brep file.");
  if (!(options.mesh_size >= 0) || std::isinf(options.mesh_size))
    fail("MeshSize is ", options.mesh_size, ". Give a length, or 0 to have it chosen.");
  return CadMesher(*format, read_bytes(path), path.string(), options).mesh(progress);
}

}  // namespace vem
