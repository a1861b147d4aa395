#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "vem/io/mesh_builder.hpp"
#include "vem/io/named_formats.hpp"

namespace vem {
namespace {

class MeditParser {
 public:
  explicit MeditParser(Scanner& text) : text_(text), builder_(text.file_name()) {}

  NamedMesh parse() {
    if (text_.find_word() && text_.peek() == "MFEM")
      text_.refuse("this is a mesh of MFEM, which is not read. Save it as .vtk or .vtu.");
    if (!text_.accept("meshversionformatted"))
      text_.refuse_word("MeshVersionFormatted, which starts a Medit mesh,", text_.peek());
    skip_numbers();
    while (text_.find_word() && !text_.accept("end")) read_section(std::string(text_.word("a keyword")));
    for (const Element& element : elements_) add(element);
    return builder_.finish();
  }

 private:
  struct Element {
    const CellShape* shape;
    std::int64_t reference;
  };

  static bool is_keyword(std::string_view word) {
    return lower_case(word.substr(0, 1)) != upper_case(word.substr(0, 1));
  }

  void skip_numbers() {
    while (text_.find_word() && !is_keyword(text_.peek())) text_.word("a number");
  }

  Index read_count(std::string_view what, int words_each) {
    text_.expect(what);
    return text_.item_count(what, words_each);
  }
  std::int64_t read_integer(std::string_view what) {
    text_.expect(what);
    return text_.long_integer(what);
  }

  void read_section(const std::string& keyword) {
    static const std::map<std::string, std::pair<int, int>> shapes{{"edges", {1, 2}},
                                                                   {"edgesp2", {1, 3}},
                                                                   {"triangles", {2, 3}},
                                                                   {"trianglesp2", {2, 6}},
                                                                   {"quadrilaterals", {2, 4}},
                                                                   {"quadrangles", {2, 4}},
                                                                   {"quadrilateralsq2", {2, 9}},
                                                                   {"tetrahedra", {3, 4}},
                                                                   {"tetrahedrap2", {3, 10}},
                                                                   {"pyramids", {3, 5}},
                                                                   {"prisms", {3, 6}},
                                                                   {"pentahedra", {3, 6}},
                                                                   {"hexahedra", {3, 8}},
                                                                   {"hexaedra", {3, 8}},
                                                                   {"hexahedraq2", {3, 27}}};
    if (!is_keyword(keyword)) text_.refuse_word("a keyword, by the count above,", keyword);
    const std::string kind = lower_case(keyword);
    if (kind == "dimension") {
      text_.expect("the dimension");
      axes_ = text_.integer("the dimension", 2, 4);
    } else if (kind == "vertices") {
      read_vertices();
    } else if (const auto found = shapes.find(kind); found != shapes.end()) {
      read_elements(*find_shape(found->second.first, found->second.second));
    } else if (kind.starts_with("tetrahedra") || kind.starts_with("hexahedra") ||
               kind.starts_with("prisms") || kind.starts_with("pyramids")) {
      text_.refuse(keyword, " are not read. Export a mesh of order 1, or tetrahedra of order 2.");
    } else {
      // These hold hints for a mesher, or the text of a file name.
      if (kind == "identifier" || kind == "geometry" || kind == "meshsupportofvertices" ||
          kind == "identityofmeshsupport") {
        text_.find_word();
        text_.rest_of_line();
      }
      if (kind.starts_with("sol") || kind.starts_with("poly") || kind.starts_with("triangles") ||
          kind.starts_with("quadrilaterals"))
        builder_.skip(keyword);
      skip_numbers();
    }
  }

  void read_vertices() {
    for (Index left = read_count("the number of vertices", axes_ + 1); left > 0; --left) {
      Vec3 point;
      for (int axis = 0; axis < axes_; ++axis) {
        text_.expect("a coordinate");
        point[axis] = text_.real("a coordinate");
      }
      builder_.add_point(point);
      text_.expect("a vertex's reference");
      text_.real("a vertex's reference");
    }
  }

  void read_elements(const CellShape& shape) {
    for (Index left = read_count("the number of elements", shape.nodes + 1); left > 0; --left) {
      for (int node = 0; node < shape.nodes; ++node) {
        text_.expect("a vertex's number");
        const std::int64_t end =
            builder_.points().empty() ? std::numeric_limits<Index>::max() : count(builder_.points()) + 1;
        nodes_.push_back(text_.integer("a vertex's number", 1, end) - 1);
      }
      elements_.push_back({&shape, read_integer("an element's reference")});
    }
  }

  void add(const Element& element) {
    const std::span<Index> nodes =
        std::span(nodes_).subspan(std::exchange(added_, added_ + element.shape->nodes), element.shape->nodes);
    if (const Index last = *std::max_element(nodes.begin(), nodes.end()); last >= count(builder_.points()))
      fail(text_.file_name(), ": an element has the vertex ", last + 1, ", which is not in the file.");
    if (element.shape->nodes == 27) {
      // Medit has the faces from the bottom, then the top, then round the sides.
      const std::array middles{nodes[25], nodes[23], nodes[22], nodes[24], nodes[20], nodes[21]};
      std::copy(middles.begin(), middles.end(), nodes.begin() + 20);
    }
    builder_.number_cell(builder_.add_cell(*element.shape, nodes), element.reference);
  }

  Scanner& text_;
  MeshBuilder builder_;
  int axes_ = 3;
  /// The vertices may come after them.
  std::vector<Element> elements_;
  std::vector<Index> nodes_;
  std::size_t added_ = 0;
};

}  // namespace

NamedMesh parse_medit(Scanner& text) { return MeditParser(text).parse(); }

}  // namespace vem
