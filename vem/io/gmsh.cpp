#include "vem/io/gmsh.hpp"

#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <utility>

#include "vem/import/grid_cells.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/io/gmsh_groups.hpp"
#include "vem/io/gmsh_partitions.hpp"
#include "vem/io/gmsh_types.hpp"
#include "vem/io/gmsh_values.hpp"

namespace vem {
namespace {

class GmshParser {
 public:
  explicit GmshParser(Scanner& text) : text_(text), values_(text) {}

  GmshMesh parse() {
    close_section("MeshFormat");
    while (text_.find_word()) read_section();
    if (mesh_.elements.empty())
      text_.refuse(
          "the file ends without any element. It is cut short, or the model was saved before meshing.");
    if (values_.is_version_two()) groups_.join_repeats(mesh_);
    groups_.finish(mesh_);
    if (has_high_orders_)
      mesh_.warnings.emplace_back("Elements above order 2 were read by their corners, so they are straight.");
    return std::move(mesh_);
  }

 private:
  /// What the elements of an entity get. Those that partitioning has added have no membership.
  struct Entity {
    int number = 0;
    Index membership = none;
  };

  void close_section(const std::string& name) {
    text_.expect("$End" + name);
    if (!text_.accept(lower_case("$End" + name)))
      text_.refuse_word("$End" + name + ", by the counts above,", text_.peek());
  }

  void read_section() {
    if (!text_.peek().starts_with('$') || text_.peek().starts_with("$End"))
      text_.refuse_word("a section, such as $Nodes,", text_.peek());
    const std::string name(text_.word("a section").substr(1));
    const std::string kind = lower_case(name);
    const bool is_old = values_.is_version_two();
    if (kind == "physicalnames") {
      groups_.read_names(text_);
      partitions_.take_from(groups_.names());
    } else if (!is_old && (kind == "entities" || kind == "partitionedentities")) {
      read_entities(kind != "entities");
    } else if (is_old && (kind == "nodes" || kind == "parametricnodes")) {
      read_node_list(kind != "nodes");
    } else if (kind == "nodes") {
      read_node_blocks();
    } else if (kind == "elements") {
      sort_nodes();
      is_old ? read_element_list() : read_element_blocks();
    } else {
      return text_.skip_past("$End" + name);
    }
    close_section(name);
  }

  std::vector<int> read_integers(std::string_view what) {
    std::vector<int> numbers;
    for (Index left = values_.item_count("the length of a list", 1); left > 0; --left)
      numbers.push_back(values_.integer(what));
    return numbers;
  }

  void skip_reals(int reals) {
    for (; reals > 0; --reals) values_.real("a coordinate");
  }

  void read_entities(bool are_partitioned) {
    values_.start();
    if (are_partitioned) {
      values_.tag("the number of partitions");
      for (Index left = values_.item_count("the number of ghost entities", 2); left > 0; --left) {
        ghosts_.insert(values_.integer("a ghost entity"));
        values_.integer("a partition");
      }
    }
    std::array<Index, 4> counts{};
    for (Index& entities : counts) entities = values_.item_count("the number of entities", 5);
    for (int dimension = 0; dimension < count(counts); ++dimension) {
      for (Index left = counts[dimension]; left > 0; --left) read_entity(dimension, are_partitioned);
    }
  }

  void read_entity(int dimension, bool is_partitioned) {
    const int number = values_.integer("an entity's number");
    const int parent_dimension = is_partitioned ? values_.integer("a parent's dimension") : dimension;
    const int parent = is_partitioned ? values_.integer("a parent's number") : number;
    if (is_partitioned) read_integers("a partition");
    skip_reals(dimension == 0 ? 3 : 6);
    std::vector<int> numbers = read_integers("a physical group's number");
    for (int& group : numbers) group = partitions_.original(dimension, group);
    const Index membership = groups_.membership(dimension, numbers);
    if (dimension > 0) read_integers("a bounding entity");
    entities_[{dimension, number}] = {parent, parent_dimension == dimension ? membership : none};
  }

  Entity find_entity(int dimension, int number) {
    if (const auto found = entities_.find({dimension, number}); found != entities_.end())
      return found->second;
    return {number, ghosts_.contains(number) ? none : groups_.membership(dimension, {})};
  }

  /// In version 2 this count is text even in a binary file.
  Index read_list_length(std::string_view what, int least_values) {
    text_.expect(what);
    const Index length = text_.item_count(what, least_values);
    values_.start();
    return length;
  }

  void read_node_list(bool is_parametric) {
    for (Index left = read_list_length("the number of nodes", 4); left > 0; --left) {
      nodes_.emplace_back(values_.tag("a node's own number"), count(nodes_));
      mesh_.points.push_back(values_.point());
      if (!is_parametric) continue;
      const int dimension = values_.integer("an entity's dimension", 0, 3);
      values_.integer("an entity's number");
      skip_reals(dimension == 3 ? 0 : dimension);
    }
  }

  /// Calls read_block, which returns its number of items, for each block of a section in version 4.
  template <class Read>
  void read_blocks(const std::string& items, int least_values, const Read& read_block) {
    values_.start();
    const Index blocks = values_.item_count("the number of blocks", 4);
    const Index expected = values_.item_count("the number of " + items, least_values);
    values_.tag("the lowest number");
    values_.tag("the highest number");
    std::int64_t found = 0;
    for (Index block = 0; block < blocks; ++block) found += read_block();
    if (found != expected)
      text_.refuse("the blocks hold ", found, " ", items, ", but the section's header counts ", expected,
                   ".");
  }

  void read_node_blocks() {
    read_blocks("nodes", 4, [&] {
      const int dimension = values_.integer("an entity's dimension", 0, 3);
      values_.integer("an entity's number");
      const int parameters = dimension * values_.integer("the flag for parametric nodes", 0, 1);
      const Index nodes = values_.item_count("the number of nodes in a block", 4);
      for (Index i = 0; i < nodes; ++i)
        nodes_.emplace_back(values_.tag("a node's own number"), count(nodes_));
      for (Index i = 0; i < nodes; ++i) {
        mesh_.points.push_back(values_.point());
        skip_reals(parameters);
      }
      return nodes;
    });
  }

  void sort_nodes() {
    if (std::exchange(sorted_nodes_, nodes_.size()) == nodes_.size()) return;
    std::sort(nodes_.begin(), nodes_.end());
    const auto twin = std::adjacent_find(nodes_.begin(), nodes_.end(),
                                         [](const auto& a, const auto& b) { return a.first == b.first; });
    if (twin != nodes_.end()) text_.refuse("two of the nodes above have the number ", twin->first, ".");
  }

  Index read_point_number() {
    const std::int64_t tag = values_.tag("a node number");
    // Most files number their nodes without gaps.
    const std::int64_t place = nodes_.empty() ? none : tag - nodes_[0].first;
    if (place >= 0 && place < count(nodes_) && nodes_[place].first == tag) return nodes_[place].second;
    const auto found = std::lower_bound(nodes_.begin(), nodes_.end(), std::pair(tag, 0));
    if (found == nodes_.end() || found->first != tag)
      text_.refuse("an element has the node ", tag, ", which is not among the nodes above.");
    return found->second;
  }

  const GmshType& read_type() {
    const int number = values_.integer("an element type");
    const GmshType* type = find_gmsh_type(number);
    if (type == nullptr) {
      text_.refuse("the element type ", number,
                   " is not read. Export a mesh of Gmsh's usual shapes, of order 5 at most.");
    }
    return *type;
  }

  void read_element_nodes(const GmshType& type, const Entity& entity) {
    element_.resize(type.nodes);
    for (Index& point : element_) point = read_point_number();
    if (entity.membership == none) return;
    if (count(mesh_.elements) == most_cells_of_a_rank)
      text_.refuse("there are over ", most_cells_of_a_rank, " elements, which is the limit.");
    for (const int node : type.order) mesh_.element_points.values.push_back(element_[node]);
    mesh_.element_points.close_list();
    mesh_.elements.push_back({type.vtk_type, entity.number, entity.membership});
    has_high_orders_ |= type.is_above_order_two;
  }

  void read_listed_element(const GmshType& type, Index tags) {
    const std::pair group(cell_dimension(type.vtk_type),
                          tags > 0 ? values_.integer("a physical group's number") : 0);
    const int entity = tags > 1 ? values_.integer("an entity's number") : 0;
    for (Index i = 2; i < tags; ++i) values_.integer("a partition");
    const auto [known, is_new] = lone_groups_.try_emplace(group);
    if (is_new) {
      known->second =
          partitions_.is_border(group.first, group.second)
              ? none
              : groups_.membership(group.first, {partitions_.original(group.first, group.second)});
    }
    read_element_nodes(type, {entity, known->second});
  }

  void read_element_list() {
    for (Index left = read_list_length("the number of elements", 2); left > 0;) {
      // Text gives the type of each element, and a binary file that of each run.
      if (!values_.is_binary()) values_.tag("an element's own number");
      const GmshType& type = read_type();
      const Index run =
          values_.is_binary() ? values_.integer("the number of elements in a block", 0, left) : 1;
      const Index tags = values_.item_count("the number of an element's tags", 1);
      for (Index i = 0; i < run; ++i) {
        if (values_.is_binary()) values_.tag("an element's own number");
        read_listed_element(type, tags);
      }
      if (!values_.is_binary()) text_.finish_line();
      left -= run;
    }
  }

  void read_element_blocks() {
    read_blocks("elements", 2, [&] {
      const int dimension = values_.integer("an entity's dimension", 0, 3);
      const Entity entity = find_entity(dimension, values_.integer("an entity's number"));
      const GmshType& type = read_type();
      const Index elements = values_.item_count("the number of elements in a block", 1 + type.nodes);
      for (Index i = 0; i < elements; ++i) {
        values_.tag("an element's own number");
        read_element_nodes(type, entity);
        if (!values_.is_binary()) text_.finish_line();
      }
      return elements;
    });
  }

  Scanner& text_;
  GmshValues values_;
  GmshGroups groups_;
  GmshPartitions partitions_;
  GmshMesh mesh_;
  /// Each node's number in the file, and its point.
  std::vector<std::pair<std::int64_t, Index>> nodes_;
  std::size_t sorted_nodes_ = 0;
  /// These two are by dimension and number.
  std::map<std::pair<int, int>, Entity> entities_;
  std::map<std::pair<int, int>, Index> lone_groups_;
  std::set<int> ghosts_;
  std::vector<Index> element_;
  bool has_high_orders_ = false;
};

}  // namespace

GmshMesh parse_gmsh(Scanner& text) { return GmshParser(text).parse(); }

vtkSmartPointer<vtkUnstructuredGrid> write_grid(const GmshMesh& mesh) {
  CellWriter cells;
  for (Index i = 0; i < count(mesh.elements); ++i)
    cells.add(mesh.elements[i].vtk_type, mesh.element_points[i]);
  return make_grid(mesh.points, cells);
}

}  // namespace vem
