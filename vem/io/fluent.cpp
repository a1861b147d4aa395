#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "vem/import/grid_cells.hpp"
#include "vem/io/cells_from_faces.hpp"
#include "vem/io/named_formats.hpp"
#include "vem/io/numbering.hpp"

namespace vem {
namespace {

class FluentParser {
 public:
  explicit FluentParser(Scanner& text) : text_(text), builder_(text.file_name()) {}

  NamedMesh parse() {
    for (std::string_view token = text_.token(); !token.empty(); token = text_.token()) {
      if (token == "(") {
        read_section();
      } else if (token != ")") {
        text_.refuse_word("a section in brackets", token);
      }
    }
    if (faces_.size() < promised_faces_)
      text_.refuse("the file ends after ", faces_.size(), " of its ", promised_faces_,
                   " faces. It is cut short.");
    for (Index& node : faces_.values) {
      const Index number = std::exchange(node, nodes_.find(node));
      if (node == none)
        fail(text_.file_name(), ": a face has the node ", number, ", which is not in the file.");
    }
    add_cells();
    add_named_faces();
    return builder_.finish();
  }

 private:
  /// What stands in the first brackets of a section.
  struct Zone {
    Index number = 0;
    Index first = 0;
    Index last = 0;
    Index type = 0;
    /// The dimension of nodes, or the corners of faces.
    Index shape = 0;
    /// For faces, the place of the first.
    Index start = 0;
  };
  // A refined mesh keeps its coarser cells and faces under these types.
  static constexpr Index parent_faces = 31;
  static constexpr Index parent_cells = 32;

  std::string_view token(std::string_view what) {
    const std::string_view found = text_.token();
    if (found.empty()) text_.refuse_end(what);
    return found;
  }
  void expect_bracket() {
    if (const std::string_view found = token("a bracket"); found != "(")
      text_.refuse_word("a bracket", found);
  }
  void close(int depth) {
    while (depth > 0) {
      const std::string_view found = token("a closing bracket");
      depth += found == "(" ? 1 : found == ")" ? -1 : 0;
    }
  }
  /// Binary data may hold any byte, so its section ends with a line of its own.
  void close_section(int depth) {
    if (real_size_ == 0) return close(depth);
    text_.skip_past("End of Binary Section");
    close(1);
  }

  [[nodiscard]] Index checked(std::int64_t value, std::string_view what) const {
    if (value < 0 || value >= std::numeric_limits<Index>::max())
      text_.refuse(what, " is ", value, ", which is out of range.");
    return static_cast<Index>(value);
  }
  Index integer(std::string_view what) {
    return checked(
        real_size_ > 0 ? text_.binary<std::int32_t>(what) : text_.to_integer(token(what), what, 16), what);
  }
  double coordinate() {
    constexpr std::string_view what = "a coordinate";
    return real_size_ == 0   ? text_.to_real(token(what), what)
           : real_size_ == 4 ? text_.binary<float>(what)
                             : text_.binary<double>(what);
  }

  void read_section() {
    const std::string_view index = token("a section's number");
    if (index.find_first_not_of("0123456789") != std::string_view::npos)
      return close(index == ")" ? 0 : index == "(" ? 2 : 1);
    const std::int64_t number = text_.to_integer(index, "a section's number");
    real_size_ = number / 1000 == 2 ? 4 : number / 1000 == 3 ? 8 : 0;
    const std::int64_t kind = real_size_ > 0 ? number % 1000 : number;
    if (kind == 10 || kind == 12 || kind == 13) return read_zone(kind);
    if (kind == 39 || kind == 45) return read_name();
    if (kind == 2) dimension_ = text_.to_integer(token("the dimension"), "the dimension") == 2 ? 2 : 3;
    if (kind == 18) builder_.skip("periodic links");
    if (kind == 61 || kind == 62) builder_.skip("links across interfaces");
    if (kind == 37) builder_.skip("the case's settings");
    close_section(1);
  }

  void read_name() {
    expect_bracket();
    // Here alone it is a decimal number.
    const std::int64_t zone = text_.to_integer(token("a zone's number"), "a zone's number");
    const std::string_view type = token("a zone's type");
    names_[zone] = {token("a zone's name"), type};
    close(2);
  }

  void read_zone(std::int64_t kind) {
    expect_bracket();
    Zone zone;
    const std::array entries{&zone.number, &zone.first, &zone.last, &zone.type, &zone.shape};
    std::size_t taken = 0;
    for (std::string_view word = token("a zone"); word != ")"; word = token("a closing bracket")) {
      if (taken < entries.size())
        *entries[taken++] =
            checked(text_.to_integer(word, "a number of the zone", 16), "a number of the zone");
    }
    if (kind == 13 && zone.number == 0) promised_faces_ = zone.last;
    if (kind == 12 && zone.number != 0) cell_zones_.push_back(zone);
    // A binary section may have its last line without any data.
    if (const std::string_view next = token("a bracket"); next != "(") return close(next == ")" ? 0 : 1);
    if (zone.number != 0 && zone.first > 0 && kind != 12) {
      kind == 10 ? read_nodes(zone) : read_faces(zone);
      if (real_size_ == 0) {
        if (const std::string_view found = token("a closing bracket"); found != ")")
          text_.refuse_word("a closing bracket, by the zone's count,", found);
        return close(1);
      }
    }
    close_section(2);
  }

  void read_nodes(const Zone& zone) {
    if (zone.shape == 2 || zone.shape == 3) dimension_ = zone.shape;
    for (Index number = zone.first; number <= zone.last; ++number) {
      Vec3 point;
      for (int axis = 0; axis < dimension_; ++axis) point[axis] = coordinate();
      if (!nodes_.add(number)) text_.refuse("the node ", number, " has been given before.");
      builder_.add_point(point);
    }
  }

  void read_faces(Zone zone) {
    zone.start = faces_.size();
    face_zones_.push_back(zone);
    for (Index number = zone.first; number <= zone.last; ++number) {
      const Index corners =
          zone.shape >= 2 && zone.shape <= 4 ? zone.shape : integer("the number of a face's nodes");
      if (corners < 2 || corners > most_corners_of_a_cell) text_.refuse("a face has ", corners, " nodes.");
      for (Index corner = 0; corner < corners; ++corner) faces_.values.push_back(integer("a node's number"));
      faces_.close_list();
      for (int side = 0; side < 2; ++side) {
        const Index cell = integer("a cell's number");
        face_cells_.push_back(zone.type == parent_faces ? none : cell - 1);
      }
    }
  }

  [[nodiscard]] std::string name_of(const Zone& zone, int dimension) const {
    const auto found = names_.find(zone.number);
    return found == names_.end() ? numbered_name(dimension, zone.number) : std::string(found->second.name);
  }

  void add_cells() {
    const Index cells =
        face_cells_.empty() ? 0 : *std::max_element(face_cells_.begin(), face_cells_.end()) + 1;
    if (cells == 0 && faces_.size() > 0)
      fail(text_.file_name(), " has faces but no cells. It is a surface mesh: fill the volume first.");
    if (cells > count(face_cells_))
      fail(text_.file_name(), ": a face lies on the cell ", cells,
           ", but there are too few faces for so many cells.");
    const Lists sides = group_by(face_cells_, cells);
    std::vector<FileGroup*> groups(cells, nullptr);
    std::vector<bool> are_parents(cells, false);
    for (const Zone& zone : cell_zones_) {
      FileGroup* group = &builder_.group(name_of(zone, dimension_));
      for (Index cell = std::max(zone.first, 1) - 1; cell < std::min(zone.last, cells); ++cell) {
        groups[cell] = group;
        are_parents[cell] = zone.type == parent_cells;
      }
    }
    Lists own;
    for (Index cell = 0; cell < cells; ++cell) {
      if (are_parents[cell] || sides[cell].empty()) continue;
      own.clear();
      for (const Index side : sides[cell]) {
        own.push_back(faces_[side / 2]);
        if (const auto loop = own[own.size() - 1]; side % 2 == 0) std::reverse(loop.begin(), loop.end());
      }
      const Index added = own.size() > dimension_ ? add_cell_of_faces(own, dimension_, builder_) : none;
      if (added == none) fail(text_.file_name(), ": the faces of the cell ", cell + 1, " do not close it.");
      if (groups[cell] != nullptr) groups[cell]->cells.push_back(added);
    }
  }

  /// Inner faces are kept only where they part two zones of cells, or are more than plain interior.
  void add_named_faces() {
    constexpr Index interior = 2;
    const auto zone_of = [&](Index cell) {
      return std::find_if(cell_zones_.begin(), cell_zones_.end(),
                          [&](const Zone& zone) { return cell + 1 >= zone.first && cell + 1 <= zone.last; });
    };
    for (const Zone& zone : face_zones_) {
      if (zone.type == parent_faces || zone.last < zone.first) continue;
      const Index inside = face_cells_[2 * zone.start];
      const Index outside = face_cells_[2 * zone.start + 1];
      const bool is_plain =
          names_.contains(zone.number) ? names_.at(zone.number).type == "interior" : zone.type == interior;
      if (is_plain && inside != none && outside != none && zone_of(inside) == zone_of(outside)) continue;
      FileGroup& group = builder_.group(name_of(zone, dimension_ - 1));
      for (Index face = zone.start; face <= zone.start + (zone.last - zone.first); ++face) {
        if (face_cells_[2 * face] != none || face_cells_[2 * face + 1] != none)
          group.cells.push_back(builder_.add_polygon(faces_[face]));
      }
    }
  }

  struct ZoneName {
    std::string_view name;
    std::string_view type;
  };

  Scanner& text_;
  MeshBuilder builder_;
  int dimension_ = 3;
  /// Of the present section, in bytes. 0 for text.
  int real_size_ = 0;
  Numbering nodes_;
  Lists faces_;
  /// Two for each face.
  std::vector<Index> face_cells_;
  Index promised_faces_ = 0;
  std::vector<Zone> cell_zones_;
  std::vector<Zone> face_zones_;
  std::map<std::int64_t, ZoneName> names_;
};

}  // namespace

bool is_fluent(const Scanner& text) {
  const std::size_t start = text.rest().find_first_not_of(" \t\r\n");
  return start != std::string_view::npos && text.rest()[start] == '(';
}

NamedMesh parse_fluent(Scanner& text) { return FluentParser(text).parse(); }

}  // namespace vem
