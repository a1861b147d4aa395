#include "vem/cad/cad_names.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <utility>
#include "vem/import/grid_cells.hpp"

namespace vem {
namespace {

/// Imprinting loses tags and labels, but no solid changes its place or its size.
int origin_of(const CadEntity& piece, std::span<const CadEntity> parts) {
  const auto unlikeness = [&](const CadEntity& part) {
    const Vec3 centre = piece.box.centre();
    return (norm(piece.box.low - part.box.low) + norm(piece.box.high - part.box.high)) /
               (piece.box.diagonal() + part.box.diagonal()) +
           std::abs(piece.measure - part.measure) / (piece.measure + part.measure) +
           (part.box.meets({centre, centre}) ? 0 : 10) -
           // Parts alike in all else, as the halves of a cube, mostly keep their tags.
           (piece.tag == part.tag ? 1e-6 : 0);
  };
  return std::min_element(
             parts.begin(), parts.end(),
             [&](const CadEntity& a, const CadEntity& b) { return unlikeness(a) < unlikeness(b); })
      ->tag;
}

std::string numbered(int dimension, int tag) {
  return message(std::array{"", "Edge ", "Face ", "Solid "}[dimension], tag);
}

std::vector<std::string> names_of(std::span<const CadEntity> entities, int tag) {
  const auto found = std::find_if(entities.begin(), entities.end(),
                                  [&](const CadEntity& entity) { return entity.tag == tag; });
  return found == entities.end() ? std::vector<std::string>() : names_in_label(found->label);
}

}  // namespace

std::vector<std::string> names_in_label(std::string_view label) {
  std::vector<std::string_view> steps;
  split_fields(label, '/', steps);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::string_view step = steps[i];
    // Open CASCADE makes up these where the file has no name.
    const bool is_made_up = (i == 0 && step == "Shapes") || step.starts_with("=>") ||
                            step.starts_with("NAUO") || step.starts_with("Open CASCADE") || step == "SOLID" ||
                            step == "COMPOUND" || step == "SHELL" || step == "FACE" || step == "ASSEMBLY" ||
                            step == "NONE" ||
                            (step.find_first_not_of("0123456789") == std::string_view::npos &&
                             (step.empty() || i + 1 < steps.size()));
    if (!is_made_up) names.emplace_back(step);
  }
  return names;
}

std::string name_of_part(const CadReport& report, int tag) {
  const std::vector<std::string> names = names_of(report.parts, tag);
  return numbered(report.dimension, tag) + (names.empty() ? "" : " (" + names.back() + ")");
}

void add_cad_mesh(const GmshMesh& mesh, const CadReport& report, double unit, MeshBuilder& builder) {
  std::map<std::pair<int, int>, std::vector<FileGroup*>> groups;
  std::set<std::string> names_of_parts;
  for (const CadEntity& piece : report.pieces) {
    const int origin = origin_of(piece, report.trimmed);
    std::vector<FileGroup*>& own = groups[{report.dimension, piece.tag}];
    own.push_back(&builder.group(numbered(report.dimension, origin)));
    for (const std::string& name : names_of(report.parts, origin))
      own.push_back(&builder.group(*names_of_parts.insert(name).first));
  }
  for (const CadEntity& face : report.faces) {
    std::vector<FileGroup*>& own = groups[{report.dimension - 1, face.tag}];
    own.push_back(&builder.group(numbered(report.dimension - 1, face.tag)));
    const std::vector<std::string> names = names_in_label(face.label);
    if (!names.empty() && !names_of_parts.contains(names.back())) own.push_back(&builder.group(names.back()));
  }
  for (const Vec3& point : mesh.points) builder.add_point({point.x / unit, point.y / unit, point.z / unit});
  for (Index element = 0; element < count(mesh.elements); ++element) {
    const auto points = mesh.element_points[element];
    const int dimension = cell_dimension(mesh.elements[element].vtk_type);
    const Index cell = builder.add_cell(*find_shape(dimension, count(points)), points);
    for (FileGroup* group : groups[{dimension, mesh.elements[element].entity}]) group->cells.push_back(cell);
  }
}

}  // namespace vem
