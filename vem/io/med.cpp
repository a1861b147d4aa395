#include "vem/io/med.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "vem/base/child_program.hpp"
#include "vem/io/deck.hpp"
#include "vem/io/mesh_builder.hpp"

namespace vem {
namespace {

class MedLists {
 public:
  explicit MedLists(Scanner& lists) : lists_(lists), builder_(lists.file_name()) {}

  NamedMesh parse() {
    lists_.bytes(std::string_view("medlists").size(), "a heading");
    const LengthUnit* unit = length_unit_named(lower_case(text()));
    if (number() > 0) builder_.skip("all meshes but the first");
    if (number() > 0) builder_.skip("fields");
    read_nodes();
    while (const std::int64_t type = number()) read_block(type);
    for (std::int64_t left = number(); left > 0; --left) read_family();
    NamedMesh mesh = builder_.finish();
    // Programs write metres whatever the model was drawn in.
    mesh.unit = unit == nullptr || unit->metres == 1 ? nullptr : unit;
    return mesh;
  }

 private:
  // MED's other types are a hundred times the dimension, plus the nodes.
  static constexpr int polygons = 400;
  static constexpr int curved_polygons = 420;
  static constexpr int polyhedra = 500;

  std::int64_t number() { return lists_.binary<std::int64_t>("a number"); }
  std::string_view text() { return lists_.bytes(number(), "a name"); }
  std::vector<Index> list() {
    std::vector<Index> values;
    for (std::int64_t left = number(); left > 0; --left) values.push_back(static_cast<Index>(number()));
    return values;
  }
  [[noreturn]] void refuse() const {
    fail(lists_.file_name(), " is damaged: its cells do not fit its nodes.");
  }

  void read_nodes() {
    const std::int64_t axes = std::min<std::int64_t>(number(), 3);
    for (const Index family : list()) {
      Vec3 point;
      for (int axis = 0; axis < axes; ++axis) point[axis] = lists_.binary<double>("a coordinate");
      families_[family].points.push_back(builder_.add_point(point));
    }
  }

  /// The part of a list between two of some starts, which count from 1.
  [[nodiscard]] std::span<const Index> slice(std::span<const Index> values, std::span<const Index> starts,
                                             Index place) const {
    if (place + 1 >= count(starts) || starts[place] < 1 || starts[place + 1] <= starts[place] ||
        starts[place + 1] - 1 > count(values))
      refuse();
    return values.subspan(starts[place] - 1, starts[place + 1] - starts[place]);
  }

  void read_block(std::int64_t type) {
    const std::vector<Index> families = list();
    std::vector<Index> nodes = list();
    const std::vector<Index> loop_starts = list();
    const std::vector<Index> cell_starts = list();
    for (Index& node : nodes) {
      if (node < 1 || node-- > count(builder_.points())) refuse();
    }
    if (type == curved_polygons)
      builder_.warn("Curved polygons are read as flat ones through all their nodes.");
    for (Index cell = 0; cell < count(families); ++cell) {
      const Index added = type == polyhedra ? add_polyhedron(nodes, loop_starts, cell_starts, cell)
                          : type >= polygons
                              ? add_polygon(slice(nodes, loop_starts, cell), type == curved_polygons)
                              : add_plain_cell(type, nodes, cell);
      families_[families[cell]].cells.push_back(added);
    }
  }

  Index add_polygon(std::span<const Index> nodes, bool is_curved) {
    std::vector<Index> loop(nodes.begin(), nodes.end());
    for (std::size_t i = 0; is_curved && i < loop.size(); ++i)
      loop[i] = nodes[i / 2 + i % 2 * (loop.size() / 2)];
    return builder_.add_polygon(loop);
  }

  Index add_polyhedron(std::span<const Index> nodes, std::span<const Index> face_starts,
                       std::span<const Index> cell_starts, Index cell) {
    const Index size = count(slice(face_starts, cell_starts, cell));
    faces_.clear();
    for (Index face = 0; face < size; ++face)
      faces_.push_back(slice(nodes, face_starts, cell_starts[cell] - 1 + face));
    return builder_.add_polyhedron(faces_);
  }

  Index add_plain_cell(std::int64_t type, std::span<Index> all, Index cell) {
    const auto size = static_cast<std::size_t>(std::max<std::int64_t>(type, 0) % 100);
    if ((cell + 1) * size > all.size()) refuse();
    const std::span<Index> nodes = all.subspan(cell * size, size);
    if (type == 312) return add_hexagonal_prism(nodes);
    // The middle of a triangle is not needed.
    const CellShape* shape = find_shape(static_cast<int>(type / 100), type == 207 ? 6 : count(nodes));
    if (shape == nullptr) refuse();
    if (size == 27) {
      // MED has the faces from the bottom, round the sides, to the top.
      const std::array middles{nodes[24], nodes[22], nodes[21], nodes[23], nodes[20], nodes[25]};
      std::copy(middles.begin(), middles.end(), nodes.begin() + 20);
    }
    return builder_.add_cell(*shape, nodes);
  }

  Index add_hexagonal_prism(std::span<const Index> nodes) {
    faces_.clear();
    faces_.push_back(nodes.first(6));
    faces_.push_back({nodes[11], nodes[10], nodes[9], nodes[8], nodes[7], nodes[6]});
    for (int i = 0; i < 6; ++i)
      faces_.push_back({nodes[i], nodes[i + 6], nodes[(i + 1) % 6 + 6], nodes[(i + 1) % 6]});
    return builder_.add_polyhedron(faces_);
  }

  void read_family() {
    const FileGroup& members = families_[number()];
    for (std::int64_t left = number(); left > 0; --left) {
      FileGroup& group = builder_.group(text());
      group.cells.insert(group.cells.end(), members.cells.begin(), members.cells.end());
      group.points.insert(group.points.end(), members.points.begin(), members.points.end());
    }
  }

  Scanner& lists_;
  MeshBuilder builder_;
  std::map<std::int64_t, FileGroup> families_;
  Lists faces_;
};

}  // namespace

NamedMesh parse_med_lists(Scanner& lists) { return MedLists(lists).parse(); }

NamedMesh read_med_file(const std::filesystem::path& path, const Progress& progress) {
  check_readable(path);
  const std::filesystem::path program = find_program("paravem-read-med");
  if (program.empty())
    fail("Cannot read ", path.string(),
         ": ParaVEM was built without the MED library. Export the mesh as .unv, or build ParaVEM with that "
         "library.");
  const ScratchFolder folder;
  std::string cause = "the MED library failed on it. The file is damaged.";
  const auto listen = [&](std::string_view line) {
    constexpr std::string_view refusal = "refused: ";
    if (line == "done") cause.clear();
    if (line.starts_with(refusal)) cause = line.substr(refusal.size());
  };
  run_program(program, {std::filesystem::absolute(path).string(), "lists"}, folder,
              {listen, [&] { progress.report(0.1); }});
  if (!cause.empty()) fail("Cannot read ", path.string(), ": ", cause);
  progress.report(0.5);
  Scanner lists(read_bytes(folder.path() / "lists"), path.string());
  return parse_med_lists(lists);
}

}  // namespace vem
