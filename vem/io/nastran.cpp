#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "vem/io/named_formats.hpp"
#include "vem/io/nastran_names.hpp"
#include "vem/io/nastran_systems.hpp"

namespace vem {
namespace {

struct NastranElement {
  std::string_view name;
  int dimension;
  int corners;
  /// With all that it may have between them.
  int nodes;
};

constexpr auto nastran_elements = std::to_array<NastranElement>(
    {{"CTETRA", 3, 4, 10}, {"CHEXA", 3, 8, 20},  {"CPENTA", 3, 6, 15}, {"CPYRAM", 3, 5, 13},
     {"CPYRA", 3, 5, 13},  {"CTRIA3", 2, 3, 3},  {"CTRIAR", 2, 3, 3},  {"CTRIA6", 2, 3, 6},
     {"CQUAD4", 2, 4, 4},  {"CQUADR", 2, 4, 4},  {"CQUAD8", 2, 4, 8},  {"CQUAD", 2, 4, 9},
     {"CPLSTN3", 2, 3, 3}, {"CPLSTN4", 2, 4, 4}, {"CPLSTN6", 2, 3, 6}, {"CPLSTN8", 2, 4, 8},
     {"CPLSTS3", 2, 3, 3}, {"CPLSTS4", 2, 4, 4}, {"CPLSTS6", 2, 3, 6}, {"CPLSTS8", 2, 4, 8},
     {"CBAR", 1, 2, 2},    {"CBEAM", 1, 2, 2},   {"CROD", 1, 2, 2}});

class NastranParser {
 public:
  explicit NastranParser(Deck& deck)
      : card_(deck, [this](std::string_view line) { names_.read_comment(line); }),
        builder_(deck.text().file_name()) {}

  NamedMesh parse() {
    while (card_.next()) read_card();
    for (std::int64_t& system : node_systems_) system = system == none ? default_system_ : system;
    systems_.place(card_.text(), node_systems_, mesh_);
    mesh_.add_to(builder_, card_.text());
    name_by_properties();
    for (const Set& set : sets_) name_set(set);
    return builder_.finish();
  }

 private:
  struct Set {
    std::int64_t number;
    bool has_nodes;
    std::vector<std::array<std::int64_t, 2>> ranges;
  };

  void read_card() {
    const std::string& name = card_.name();
    if (name == "GRID") return read_node();
    for (const NastranElement& type : nastran_elements) {
      if (type.name == name) return read_element(type);
    }
    if (name.starts_with('='))
      card_.text().refuse("cards that repeat others with = are not read. Export the deck in full.");
    if (name.starts_with("BEGIN"))
      card_.text().refuse("superelements and modules with bulk data of their own are not read.");
    if (name == "GRDSET") {
      default_system_ = card_.integer(1, "a system's number");
    } else if (name == "SET1" || name == "SET3" || (name == "SET" && upper_case(card_.field(2)) == "LIST")) {
      read_set();
    } else if (name == "PSOLID" || name == "PLSOLID" || name == "PSHELL" || name == "PPLANE") {
      names_.meet_card(NastranNames::property, card_.integer(0, "a property's number"));
      materials_[card_.integer(0, "a property's number")] = card_.integer(1, "a material's number");
      if (name == "PSHELL") builder_.expect_shells();
    } else if (!systems_.read(card_) && name != "PARAM" && !name.empty()) {
      if (name.size() == 4 && name.starts_with("MAT"))
        names_.meet_card(NastranNames::material, card_.integer(0, "a material's number"));
      builder_.skip(name);
    }
  }

  void read_node() {
    card_.check_continuations();
    mesh_.add_node(card_.text(), card_.integer(0, "a node's number"), card_.point(2));
    node_systems_.resize(mesh_.points.size(),
                         card_.field(1).empty() ? none : card_.integer(1, "a system's number"));
  }

  void read_element(const NastranElement& type) {
    card_.check_continuations();
    std::array<std::int64_t, 20> nodes{};
    for (int i = 0; i < type.nodes; ++i) nodes[i] = card_.integer(2 + i, "a node's number");
    const bool is_linear =
        std::all_of(nodes.begin() + type.corners, nodes.end(), [](std::int64_t node) { return node == 0; });
    // The edges that rise from the base come before those of the top.
    if (type.corners >= 6)
      std::swap_ranges(nodes.begin() + 3 * type.corners / 2, nodes.begin() + 2 * type.corners,
                       nodes.begin() + 2 * type.corners);
    const int used = is_linear ? type.corners : type.nodes == 9 && nodes[8] == 0 ? 8 : type.nodes;
    const std::int64_t number = card_.integer(0, "an element's number");
    mesh_.add_element(card_.text(), number, *find_shape(type.dimension, used), nodes);
    properties_.push_back(card_.field(1).empty() ? number : card_.integer(1, "a property's number"));
  }

  void read_set() {
    const std::string kind = card_.name() == "SET1" ? "GRID" : upper_case(card_.field(1));
    if (kind != "GRID" && kind != "ELEM") return builder_.skip("sets of " + kind);
    Set& set = sets_.emplace_back(Set{card_.integer(0, "a set's number"), kind == "GRID"});
    bool runs_through = false;
    for (int place = card_.name() == "SET1"   ? 1
                     : card_.name() == "SET3" ? 2
                                              : 3;
         place < card_.size(); ++place) {
      const std::string word = upper_case(card_.field(place));
      if (word.empty() || word == "SKIN") continue;
      if (word == "THRU") {
        runs_through = !set.ranges.empty();
        continue;
      }
      const std::int64_t number = std::max<std::int64_t>(0, card_.integer(place, "a member of a set"));
      if (std::exchange(runs_through, false)) {
        set.ranges.back()[1] = number;
      } else {
        set.ranges.push_back({number, number});
      }
    }
  }

  void name_by_properties() {
    std::map<std::int64_t, std::vector<FileGroup*>> groups;
    for (Index cell = 0; cell < count(properties_); ++cell) {
      const std::int64_t property = properties_[cell];
      builder_.number_cell(cell, property);
      const auto [known, is_new] = groups.try_emplace(property);
      if (is_new) known->second.push_back(&builder_.group(names_.name(NastranNames::property, property)));
      if (is_new && materials_.contains(property)) {
        known->second.push_back(&builder_.group(message("Material ", materials_[property])));
        known->second.push_back(&builder_.group(names_.name(NastranNames::material, materials_[property])));
      }
      for (FileGroup* group : known->second) group->cells.push_back(cell);
    }
  }

  void name_set(const Set& set) {
    for (const std::string& name : {message(set.has_nodes ? "Node set " : "Element set ", set.number),
                                    names_.name(NastranNames::set, set.number)}) {
      FileGroup& group = builder_.group(name);
      for (const auto& [first, last] : set.ranges) {
        (set.has_nodes ? mesh_.nodes : mesh_.elements).for_each_in(first, last, 1, [&](Index place) {
          (set.has_nodes ? group.points : group.cells).push_back(place);
        });
      }
    }
  }

  NastranNames names_;
  NastranCards card_;
  MeshBuilder builder_;
  NumberedMesh mesh_;
  NastranSystems systems_;
  /// For each node. None leaves it to GRDSET.
  std::vector<std::int64_t> node_systems_;
  std::int64_t default_system_ = 0;
  /// For each element.
  std::vector<std::int64_t> properties_;
  /// By property.
  std::map<std::int64_t, std::int64_t> materials_;
  std::vector<Set> sets_;
};

}  // namespace

NamedMesh parse_nastran(Deck& deck) { return NastranParser(deck).parse(); }

}  // namespace vem
