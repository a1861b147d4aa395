#include "vem/io/gmsh_partitions.hpp"

#include <charconv>
#include <cstdlib>
#include <optional>
#include <string_view>

namespace vem {
namespace {

/// Removes `start`, some digits with commas or signs, and a closing brace from the text. Returns the digits.
std::optional<std::string_view> take_field(std::string_view& text, std::string_view start) {
  const std::size_t end = text.find_first_not_of("0123456789,-", start.size());
  if (!text.starts_with(start) || end == std::string_view::npos || text[end] != '}') return std::nullopt;
  const std::string_view field = text.substr(start.size(), end - start.size());
  text.remove_prefix(end + 1);
  return field;
}

}  // namespace

void GmshPartitions::take_from(std::map<std::pair<int, int>, std::string>& names) {
  for (auto name = names.begin(); name != names.end();) {
    std::string_view rest = name->second;
    const auto partitions = take_field(rest, "_part{");
    auto group = take_field(rest, "_physical{").value_or("");
    if (group.starts_with('-')) group.remove_prefix(1);
    int number = -1;
    std::from_chars(group.data(), group.data() + group.size(), number);
    if (partitions && number >= 0 && take_field(rest, "_dim{") && rest.empty()) {
      parts_[name->first] = {number, partitions->find(',') != std::string_view::npos};
      name = names.erase(name);
    } else {
      ++name;
    }
  }
}

int GmshPartitions::original(int dimension, int number) const {
  const auto part = parts_.find({dimension, std::abs(number)});
  return part == parts_.end() ? number : part->second.original;
}

bool GmshPartitions::is_border(int dimension, int number) const {
  const auto part = parts_.find({dimension, std::abs(number)});
  return part != parts_.end() && part->second.is_border;
}

}  // namespace vem
