#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "vem/io/named_formats.hpp"
#include "vem/io/numbered_mesh.hpp"

namespace vem {
namespace {

/// By the number of an element's type. None for one that is not read.
int unv_dimension(std::int64_t type) {
  if (type == 11 || (type >= 21 && type <= 24) || type == 31 || type == 32) return 1;
  if (type >= 41 && type <= 96) return 2;
  return (type >= 111 && type <= 118) || type == 312 || type == 313 ? 3 : none;
}

/// A quadratic element lists its nodes as they come, round its base and then upwards. Empty for a linear one.
std::vector<int> unv_order(const CellShape& shape) {
  if (shape.nodes == shape.corners) return {};
  if (shape.dimension == 1) return {0, 2, 1};
  switch (shape.nodes) {
    case 6:
      return {0, 2, 4, 1, 3, 5};
    case 8:
      return {0, 2, 4, 6, 1, 3, 5, 7};
    case 9:
      return {0, 2, 4, 6, 1, 3, 5, 7, 8};
    case 10:
      return {0, 2, 4, 9, 1, 3, 5, 6, 7, 8};
    case 13:
      return {0, 2, 4, 6, 12, 1, 3, 5, 7, 8, 9, 10, 11};
    case 15:
      return {0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8};
    default:
      return {0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11};
  }
}

class UnvParser {
 public:
  explicit UnvParser(Scanner& text) : text_(text), builder_(text.file_name()) {}

  NamedMesh parse() {
    for (std::string_view line; text_.next_line(line);) {
      if (without_blanks(line).empty()) continue;
      if (without_blanks(line) != "-1")
        text_.refuse_word("-1, which starts a dataset of a universal file,", without_blanks(line));
      read_dataset();
    }
    mesh_.add_to(builder_, text_);
    const bool has_several = std::adjacent_find(properties_.begin(), properties_.end(),
                                                std::not_equal_to<>()) != properties_.end();
    // Gmsh and Salome give these no meaning of their own, but have groups.
    for (Index cell = 0; groups_.empty() && has_several && cell < count(properties_); ++cell)
      builder_.number_cell(cell, properties_[cell]);
    for (const auto& [name, members] : groups_) {
      FileGroup& group = builder_.group(name);
      for (const auto& [is_node, number] : members) {
        if (const Index place = (is_node ? mesh_.nodes : mesh_.elements).find(number); place != none)
          (is_node ? group.points : group.cells).push_back(place);
      }
    }
    NamedMesh mesh = builder_.finish();
    mesh.unit = unit_;
    return mesh;
  }

 private:
  /// False at the line that ends the dataset.
  bool next_record() {
    do {
      split_words(text_.line("the -1 that ends the dataset"), words_);
    } while (words_.empty());
    taken_ = 0;
    return words_.size() > 1 || words_[0] != "-1";
  }

  /// It goes on to the next line.
  std::string_view word(std::string_view what) {
    if (taken_ == words_.size() && !next_record())
      text_.refuse("the dataset ends where ", what, " should follow.");
    return words_[taken_++];
  }
  std::int64_t integer(std::string_view what) { return text_.to_integer(word(what), what); }
  double real(std::string_view what) { return text_.to_real(word(what), what); }
  void skip_words(int words) {
    for (; words > 0; --words) word("a number");
  }
  void end_record() { taken_ = words_.size(); }

  void read_dataset() {
    std::string_view line;
    if (!text_.next_line(line)) return;
    split_words(line, words_);
    if (words_.empty()) text_.refuse("expected the number of a dataset.");
    if (words_[0].ends_with('b')) text_.refuse("the dataset ", words_[0], " is binary, and is not read.");
    const std::int64_t dataset = text_.to_integer(words_[0], "the number of a dataset");
    const auto is_any = [&](std::initializer_list<int> numbers) {
      return std::find(numbers.begin(), numbers.end(), dataset) != numbers.end();
    };
    if (is_any({2411, 781, 15})) return read_nodes();
    if (is_any({2412, 780, 71})) return read_elements(dataset);
    if (is_any({2467, 2477, 2452, 2435})) return read_groups(4);
    if (is_any({2417, 2429, 2430, 2432, 752})) return read_groups(2);
    if (dataset == 164) {
      read_units();
    } else if (!is_any({151, 18, 2400, 2420})) {
      builder_.skip(message("dataset ", dataset));
    }
    while (next_record()) continue;
  }

  void read_units() {
    text_.line("the code of the units");
    words_.clear();
    taken_ = 0;
    unit_ = length_unit_of(1 / real("the factor of lengths"));
    // Salome writes metres whatever the model was drawn in.
    if (unit_ != nullptr && unit_->metres == 1) unit_ = nullptr;
  }

  void read_nodes() {
    while (next_record()) {
      const std::int64_t number = integer("a node's number");
      skip_words(3);
      mesh_.add_node(text_, number,
                     {real("an x coordinate"), real("a y coordinate"), real("a z coordinate")});
    }
  }

  void read_elements(std::int64_t dataset) {
    std::vector<std::int64_t> nodes;
    std::array<std::int64_t, 20> ordered{};
    std::map<const CellShape*, std::vector<int>> orders;
    while (next_record()) {
      const std::int64_t number = integer("an element's number");
      skip_words(dataset == 71 ? 1 : 0);
      const std::int64_t type = integer("an element's type");
      skip_words(dataset == 780 ? 1 : 0);
      const std::int64_t property = integer("a property's number");
      skip_words(dataset == 780 ? 3 : 2);
      const std::int64_t size = integer("the number of an element's nodes");
      end_record();
      // Rods and beams have a line for their cross-section.
      if (dataset != 71 && type <= 32 && !next_record()) text_.refuse("the dataset ends inside a beam.");
      end_record();
      nodes.clear();
      while (std::ssize(nodes) < size) nodes.push_back(integer("a node's number"));
      const CellShape* shape = find_shape(unv_dimension(type), count(nodes));
      if (shape == nullptr || shape->nodes == 18 || shape->nodes == 27) {
        if (unv_dimension(type) == 3)
          text_.refuse("solids of type ", type, " with ", size,
                       " nodes are not read. Export linear or parabolic ones.");
        builder_.skip(message("elements of type ", type));
        continue;
      }
      const auto [order, is_new] = orders.try_emplace(shape);
      if (is_new) order->second = unv_order(*shape);
      for (int i = 0; i < shape->nodes; ++i) ordered[i] = nodes[order->second.empty() ? i : order->second[i]];
      mesh_.add_element(text_, number, *shape, ordered);
      properties_.push_back(property);
    }
  }

  void read_groups(int words_each) {
    constexpr int node = 7;
    constexpr int element = 8;
    while (next_record()) {
      const std::int64_t size = text_.to_integer(words_.back(), "the size of a group");
      auto& members = groups_[std::string(without_blanks(text_.line("a group's name")))];
      words_.clear();
      taken_ = 0;
      for (std::int64_t i = 0; i < size; ++i) {
        const std::int64_t kind = integer("the kind of a group's member");
        const std::int64_t number = integer("the number of a group's member");
        skip_words(words_each - 2);
        if (kind == node || kind == element) members.emplace_back(kind == node, number);
      }
    }
  }

  Scanner& text_;
  MeshBuilder builder_;
  NumberedMesh mesh_;
  std::vector<std::string_view> words_;
  std::size_t taken_ = 0;
  /// For each element.
  std::vector<std::int64_t> properties_;
  /// For each member, whether it is a node, and its number.
  std::map<std::string, std::vector<std::pair<bool, std::int64_t>>> groups_;
  const LengthUnit* unit_ = nullptr;
};

}  // namespace

NamedMesh parse_unv(Scanner& text) { return UnvParser(text).parse(); }

}  // namespace vem
