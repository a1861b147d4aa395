#include "vem/io/gmsh_groups.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <limits>

#include "vem/base/twin_names.hpp"
#include "vem/io/encodings.hpp"
#include "vem/io/file_groups.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {
namespace {

void tell_twins_apart(const std::vector<int>& dimensions, std::vector<GmshMesh::Membership>& memberships) {
  std::vector<std::set<std::string>> names;
  for (const GmshMesh::Membership& membership : memberships) names.push_back(membership.names);
  add_twin_names(dimensions, names);
  for (std::size_t i = 0; i < names.size(); ++i) memberships[i].names = std::move(names[i]);
}

}  // namespace

void GmshGroups::read_names(Scanner& text) {
  constexpr int greatest = std::numeric_limits<int>::max();
  text.expect("the number of physical names");
  for (Index left = text.item_count("the number of physical names", 3); left > 0; --left) {
    text.expect("a physical name");
    const int dimension = text.integer("a physical group's dimension", 0, 4);
    const int number = std::abs(text.integer("a physical group's number", -greatest, greatest + 1LL));
    const std::string_view line = text.rest_of_line();
    const std::size_t end = line.rfind('"');
    if (!line.starts_with('"') || end == 0 || line.find('\0') != std::string_view::npos)
      text.refuse("expected a physical name in double quotes.");
    std::string name(line.substr(1, end - 1));
    if (!is_utf8(name)) recoded_name_ = name = from_latin1(name);
    if (!name.empty()) names_[{dimension, number}] = name;
  }
}

Index GmshGroups::place_of(const Numbers& numbers) {
  const auto [place, is_new] = places_.try_emplace(numbers, count(memberships_));
  if (is_new) memberships_.push_back(numbers);
  return place->second;
}

Index GmshGroups::membership(int dimension, const std::vector<int>& numbers) {
  Numbers own{dimension, {}};
  for (const int number : numbers) {
    if (number != 0) own.second.insert(std::abs(number));
  }
  return place_of(own);
}

void GmshGroups::join_repeats(GmshMesh& mesh) {
  std::array<Index, 4> kinds{};
  for (const Numbers& numbers : memberships_) ++kinds[numbers.first];
  const Lists& points = mesh.element_points;
  std::vector<std::pair<std::uint64_t, Index>> hashes;
  for (Index i = 0; i < points.size(); ++i) {
    if (kinds[memberships_[mesh.elements[i].membership].first] > 1)
      hashes.emplace_back(vertex_set_hash(points[i]) + mesh.elements[i].vtk_type, i);
  }
  std::sort(hashes.begin(), hashes.end());
  std::vector<bool> is_repeat(mesh.elements.size(), false);
  for (std::size_t begin = 0, end = 0; begin < hashes.size(); begin = end) {
    const Index first = hashes[begin].second;
    GmshMesh::Element& element = mesh.elements[first];
    for (end = begin + 1; end < hashes.size() && hashes[end].first == hashes[begin].first;) ++end;
    if (end == begin + 1) continue;
    Numbers numbers = memberships_[element.membership];
    for (std::size_t i = begin + 1; i < end; ++i) {
      const Index other = hashes[i].second;
      // A group that is turned lists the nodes in another order.
      if (mesh.elements[other].vtk_type != element.vtk_type ||
          !std::is_permutation(points[first].begin(), points[first].end(), points[other].begin()))
        continue;
      for (const int number : memberships_[mesh.elements[other].membership].second)
        is_repeat[other] = numbers.second.insert(number).second;
    }
    element.membership = place_of(numbers);
  }
  if (std::find(is_repeat.begin(), is_repeat.end(), true) == is_repeat.end()) return;
  Lists kept;
  for (Index i = 0; i < points.size(); ++i) {
    if (is_repeat[i]) continue;
    mesh.elements[kept.size()] = mesh.elements[i];
    kept.push_back(points[i]);
  }
  mesh.elements.resize(kept.size());
  mesh.element_points = std::move(kept);
}

void GmshGroups::finish(GmshMesh& mesh) const {
  std::vector<Index> places(memberships_.size(), none);
  bool has_groups = false;
  std::vector<int> dimensions;
  for (GmshMesh::Element& element : mesh.elements) {
    Index& place = places[element.membership];
    if (place == none) {
      place = count(mesh.memberships);
      const auto& [dimension, numbers] = memberships_[element.membership];
      mesh.memberships.push_back({numbers.empty() ? 0 : *numbers.begin()});
      has_groups |= !numbers.empty();
      dimensions.push_back(dimension);
      for (const int number : numbers) {
        const auto name = names_.find({dimension, number});
        mesh.memberships.back().names.insert(name == names_.end() ? numbered_name(dimension, number)
                                                                  : name->second);
      }
    }
    element.membership = place;
  }
  tell_twins_apart(dimensions, mesh.memberships);
  if (!has_groups && !names_.empty()) {
    mesh.warnings.emplace_back(
        "The file has physical names, but no element is in a physical group. Export it as version 4.1, or "
        "without \"Save all elements\".");
  }
  if (!recoded_name_.empty()) {
    mesh.warnings.push_back(message("Physical names that are not UTF-8 were read as Latin-1, such as \"",
                                    recoded_name_, "\". If that is wrong, save the file as UTF-8."));
  }
}

}  // namespace vem
