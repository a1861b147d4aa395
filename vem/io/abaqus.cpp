#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <numbers>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "vem/io/abaqus_cards.hpp"
#include "vem/io/abaqus_elements.hpp"
#include "vem/io/abaqus_model.hpp"
#include "vem/io/named_formats.hpp"

namespace vem {
namespace {

bool is_number(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

class AbaqusParser {
 public:
  explicit AbaqusParser(Deck& deck)
      : cards_(deck), builder_(deck.text().file_name()), scope_(&scopes_.emplace_back()) {
    instances_.push_back({"", scope_});
  }

  NamedMesh parse() {
    while (cards_.next_keyword()) read_keyword();
    if (scope_ != &scopes_.front())
      cards_.text().refuse("the file ends inside a part or an instance. It is cut short.");
    // Without an assembly, parts stand where they are.
    const bool has_instances = instances_.size() > 1;
    for (const auto& [key, part] : parts_) {
      if (!has_instances) instances_.push_back({part->name, part});
    }
    add_instances(instances_, cards_.text(), builder_);
    return builder_.finish();
  }

 private:
  using Kind = AbaqusScope::Kind;

  void read_keyword() {
    static const std::set<std::string> idle{"HEADING", "PREPRINT", "ASSEMBLY", "ENDASSEMBLY", "ENDSTEP"};
    static const std::set<std::string> generating{"NGEN",  "NFILL",  "NCOPY",  "NMAP",
                                                  "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION"};
    const std::string& keyword = cards_.keyword();
    if (keyword == "NODE") return read_nodes();
    if (keyword == "ELEMENT") return read_elements();
    if (keyword == "NSET") return read_set(Kind::node_sets);
    if (keyword == "ELSET") return read_set(Kind::element_sets);
    if (keyword == "SURFACE") return read_surface();
    if (keyword == "SYSTEM") return read_system();
    if (keyword == "PART") return open_part();
    if (keyword == "INSTANCE") return open_instance();
    if (keyword == "ENDPART" || keyword == "ENDINSTANCE") {
      scope_ = &scopes_.front();
      system_ = {};
    } else if (generating.contains(keyword)) {
      cards_.text().refuse(cards_.written_keyword(),
                           " makes a part of the mesh, and is not read. Import the deck into a preprocessor, "
                           "and write it again.");
    } else if (keyword == "SOLIDSECTION" && cards_.has("MATERIAL")) {
      name_material();
    } else if (!idle.contains(keyword)) {
      builder_.skip(cards_.written_keyword());
    }
  }

  /// An instance shares its part until it adds to it.
  AbaqusScope& scope() {
    if (scope_ == nullptr) instances_.back().scope = scope_ = &scopes_.emplace_back(*instances_.back().scope);
    return *scope_;
  }

  AbaqusSet& set_named(Kind kind, const std::string& name) {
    const auto [set, is_new] = scope().sets[kind].try_emplace(upper_case(name));
    if (is_new && !cards_.has("INTERNAL"))
      set->second.name = spellings_.try_emplace(set->first, name).first->second;
    return set->second;
  }

  [[nodiscard]] double real(std::size_t field) const {
    return field < fields_.size() && !fields_[field].empty()
               ? cards_.text().to_real(fields_[field], "a number")
               : 0;
  }
  [[nodiscard]] Vec3 point(std::size_t first) const {
    return {real(first), real(first + 1), real(first + 2)};
  }
  [[nodiscard]] std::int64_t number(std::string_view word, std::string_view what) const {
    const std::int64_t value = cards_.text().to_integer(word, what);
    if (value < 0) cards_.text().refuse_word(what, word);
    return value;
  }

  static void append(AbaqusSet* set, std::int64_t number) {
    if (set == nullptr) return;
    std::vector<AbaqusRange>& ranges = set->ranges;
    if (!ranges.empty() && ranges.back().instance == none && ranges.back().step == 1 &&
        ranges.back().first <= ranges.back().last && ranges.back().last == number - 1) {
      ranges.back().last = number;
    } else {
      ranges.push_back({none, number, number});
    }
  }

  void read_system() {
    system_ = {};
    if (!cards_.next_data(fields_)) return;
    Motion back;
    const Vec3 origin = point(0);
    if (fields_.size() > 3) {
      const Vec3 x = normalized(point(3) - origin);
      const Vec3 z = cards_.next_data(fields_) ? normalized(cross(x, point(0) - origin)) : Vec3{0, 0, 1};
      const Vec3 y = normalized(cross(z, x));
      back.rows = {cross(y, z), y, z};
    }
    system_ = back.inverse();
    system_.shift = origin;
  }

  void read_nodes() {
    AbaqusSet* set =
        cards_.value("NSET").empty() ? nullptr : &set_named(Kind::node_sets, cards_.value("NSET"));
    const std::string system = upper_case(cards_.value("SYSTEM"));
    constexpr double degree = std::numbers::pi / 180;
    while (cards_.next_data(fields_)) {
      const std::int64_t own = number(fields_[0], "a node's number");
      Vec3 x = point(1);
      if (system == "S") x = {x.x * std::cos(degree * x.z), x.y, x.x * std::sin(degree * x.z)};
      if (system == "C" || system == "S")
        x = {x.x * std::cos(degree * x.y), x.x * std::sin(degree * x.y), x.z};
      scope().mesh.add_node(cards_.text(), own, system_(x));
      append(set, own);
    }
  }

  void read_elements() {
    const std::string name = upper_case(cards_.required("TYPE"));
    const AbaqusType type = AbaqusType::named(name);
    AbaqusSet* set =
        cards_.value("ELSET").empty() ? nullptr : &set_named(Kind::element_sets, cards_.value("ELSET"));
    if (type.shape == nullptr) return builder_.skip("elements of type " + name);
    if (type.is_shell) builder_.expect_shells();
    if (type.is_axisymmetric)
      builder_.warn("The elements are axisymmetric, so turn on Axisymmetric in VEM Solve.");
    std::vector<std::int64_t> numbers;
    while (cards_.next_data(fields_)) {
      numbers.clear();
      do {
        for (const std::string_view field : fields_)
          numbers.push_back(field.empty() ? 0 : number(field, "the number of an element or a node"));
      } while (count(numbers) <= type.shape->nodes && (cards_.is_continued() || type.shape->nodes >= 8) &&
               cards_.next_data(fields_));
      // A beam may have a node for its orientation.
      if (count(numbers) <= type.shape->nodes ||
          (type.shape->dimension > 1 && count(numbers) > type.shape->nodes + 1))
        cards_.text().refuse("the element ", numbers[0], " does not have the ", type.shape->nodes,
                             " nodes of a ", name, ".");
      type.reorder(std::span(numbers).subspan(1));
      scope().mesh.add_element(cards_.text(), numbers[0], *type.shape, std::span(numbers).subspan(1));
      scope().are_shells.push_back(type.is_shell);
      append(set, numbers[0]);
    }
  }

  [[nodiscard]] Index instance_named(std::string_view name) const {
    const auto found = instance_places_.find(upper_case(without_quotes(name)));
    return found == instance_places_.end() ? none : found->second;
  }

  /// A number or a set, either of which may follow an instance and a full stop. False if there is no such
  /// set.
  bool find_members(Kind kind, std::string_view word, Index instance, std::vector<AbaqusRange>& ranges) {
    if (is_number(word)) {
      const std::int64_t own = number(word, "a number");
      ranges.push_back({instance, own, own});
      return true;
    }
    const auto& sets = (instance == none ? scope() : *instances_[instance].scope).sets[kind];
    if (const auto found = sets.find(upper_case(without_quotes(word))); found != sets.end()) {
      for (AbaqusRange range : std::vector(found->second.ranges)) {
        if (range.instance == none) range.instance = instance;
        ranges.push_back(range);
      }
      return true;
    }
    const std::size_t stop = word.rfind('.');
    const Index owner = stop == std::string_view::npos ? none : instance_named(word.substr(0, stop));
    return owner != none && find_members(kind, word.substr(stop + 1), owner, ranges);
  }

  /// Sets that list one another would else double at each step.
  static void drop_repeats(std::vector<AbaqusRange>& ranges) {
    std::sort(ranges.begin(), ranges.end());
    ranges.erase(std::unique(ranges.begin(), ranges.end()), ranges.end());
  }

  void add_members(Kind kind, std::string_view word, Index instance, std::vector<AbaqusRange>& ranges) {
    if (!word.empty() && !find_members(kind, word, instance, ranges))
      cards_.text().refuse_word(kind == Kind::node_sets ? "a node's number or an earlier node set"
                                                        : "an element's number or an earlier element set",
                                word);
  }

  void read_set(Kind kind) {
    AbaqusSet& set = set_named(kind, cards_.required(kind == Kind::node_sets ? "NSET" : "ELSET"));
    if (kind == Kind::node_sets && cards_.has("ELSET"))
      return builder_.skip("node sets made of element sets");
    const Index instance = instance_named(cards_.value("INSTANCE"));
    if (cards_.has("INSTANCE") && instance == none)
      cards_.text().refuse("there is no instance ", cards_.value("INSTANCE"), " above.");
    const bool generates = cards_.has("GENERATE") || cards_.has("GEN");
    std::vector<AbaqusRange> added;
    bool lists_sets = false;
    while (cards_.next_data(fields_)) {
      if (generates) {
        if (fields_.size() < 2)
          cards_.text().refuse("GENERATE takes the first number, the last, and the step.");
        added.push_back({instance, number(fields_[0], "a first number"), number(fields_[1], "a last number"),
                         fields_.size() > 2 ? std::max<std::int64_t>(1, number(fields_[2], "a step")) : 1});
        continue;
      }
      for (const std::string_view field : fields_) {
        add_members(kind, field, instance, added);
        lists_sets |= !is_number(field);
      }
    }
    set.ranges.insert(set.ranges.end(), added.begin(), added.end());
    if (lists_sets) drop_repeats(set.ranges);
  }

  void read_surface() {
    const std::string type = upper_case(cards_.value("TYPE"));
    if ((!type.empty() && type != "ELEMENT" && type != "NODE") || cards_.has("COMBINE") || cards_.has("CROP"))
      return builder_.skip("the surface " + cards_.value("NAME"));
    const bool has_nodes = type == "NODE";
    AbaqusSet& set = set_named(has_nodes ? Kind::node_surfaces : Kind::surfaces, cards_.required("NAME"));
    while (cards_.next_data(fields_)) {
      const std::size_t first = set.ranges.size();
      add_members(has_nodes ? Kind::node_sets : Kind::element_sets, fields_[0], none, set.ranges);
      // The two faces of a shell, and a blank for the free faces of solids, stand for the elements
      // themselves.
      const std::string side = has_nodes || fields_.size() < 2 ? "" : upper_case(fields_[1]);
      if (side.size() != 2 || !is_number(side.substr(1))) continue;
      for (AbaqusRange& range : std::span(set.ranges).subspan(first)) {
        range.side = side[1] - '0';
        range.is_edge = side[0] == 'E';
      }
    }
  }

  /// Its cells take the material's name. Abaqus lets the set come later, and then they do not.
  void name_material() {
    std::vector<AbaqusRange> ranges;
    find_members(Kind::element_sets, cards_.value("ELSET"), none, ranges);
    std::vector<AbaqusRange>& all = set_named(Kind::materials, cards_.value("MATERIAL")).ranges;
    all.insert(all.end(), ranges.begin(), ranges.end());
  }

  void open_part() {
    scope_ = &scopes_.emplace_back();
    scope_->name = cards_.required("NAME");
    parts_[upper_case(scope_->name)] = scope_;
  }

  void open_instance() {
    const std::string name = cards_.required("NAME");
    const auto part = parts_.find(upper_case(cards_.required("PART")));
    if (part == parts_.end()) cards_.text().refuse("there is no part ", cards_.value("PART"), " above.");
    Motion placement;
    fields_.clear();
    if (cards_.next_data(fields_) && fields_.size() <= 3) {
      placement.shift = point(0);
      if (!cards_.next_data(fields_)) fields_.clear();
    }
    // The turn, about the axis through two points, follows the shift.
    if (const double angle = real(6) * std::numbers::pi / 180; angle != 0) {
      const Vec3 shift = placement.shift;
      placement = Motion::rotation(normalized(point(3) - point(0)), angle);
      placement.shift = point(0) + placement.turned(shift - point(0));
    }
    instance_places_[upper_case(name)] = count(instances_);
    instances_.push_back({name, part->second, placement});
    scope_ = nullptr;
  }

  AbaqusCards cards_;
  MeshBuilder builder_;
  /// The first is all that stands outside parts and instances.
  std::deque<AbaqusScope> scopes_;
  /// Null in an instance that has added nothing to its part.
  AbaqusScope* scope_;
  std::map<std::string, const AbaqusScope*> parts_;
  std::vector<AbaqusInstance> instances_;
  std::map<std::string, Index> instance_places_;
  /// Names that differ in case alone are one, and keep their first spelling.
  std::map<std::string, std::string> spellings_;
  Motion system_;
  std::vector<std::string_view> fields_;
};

}  // namespace

NamedMesh parse_abaqus(Deck& deck) {
  if (is_avs(deck.text().rest()))
    fail(deck.text().file_name(),
         " is not a deck of Abaqus or CalculiX. If it is an AVS file, open it with the AVS UCD Reader.");
  return AbaqusParser(deck).parse();
}

bool is_avs(std::string_view start) {
  constexpr std::size_t enough = 1 << 16;
  Scanner text(std::string(start.substr(0, enough)), "");
  // A binary one starts with the byte 7, and one of text with counts.
  return start.starts_with('\7') || (text.find_word() && is_number(text.peek()));
}

}  // namespace vem
