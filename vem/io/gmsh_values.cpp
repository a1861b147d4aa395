#include "vem/io/gmsh_values.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace vem {

template <class Number>
Number GmshValues::from_bytes(std::string_view what) {
  std::array<char, sizeof(Number)> bytes{};
  text_.bytes(bytes.size(), what).copy(bytes.data(), bytes.size());
  if (is_swapped_) std::reverse(bytes.begin(), bytes.end());
  return std::bit_cast<Number>(bytes);
}

GmshValues::GmshValues(Scanner& text) : text_(text) {
  while (text.accept("$comments")) text.skip_past("$EndComments");
  if (!text.accept("$meshformat")) {
    text.refuse(
        text.peek().starts_with('(')
            ? "this looks like a Fluent mesh, and only Gmsh's .msh is read. Export it as CGNS."
            : "a Gmsh file starts with $MeshFormat. Export the mesh from Gmsh as version 4.1 or 2.2.");
  }
  const double version = real("the format's version");
  is_version_two_ = version >= 2 && version <= 2.2;
  if (!is_version_two_ && version != 4.1)
    text.refuse("version ", version, " is not read. Export the mesh from Gmsh as version 4.1 or 2.2.");
  const bool is_binary = integer("the file type", 0, 1) == 1;
  const int size = integer("the data size");
  if (!is_binary) return;
  if (size != 8 && (is_version_two_ || size != 4))
    text.refuse("a data size of ", size, " is not read. Export the mesh as ASCII.");
  is_binary_ = true;
  has_wide_tags_ = !is_version_two_ && size == 8;
  start();
  const auto one = from_bytes<std::int32_t>("the mark of the byte order");
  is_swapped_ = one == 1 << 24;
  if (one != 1 && !is_swapped_)
    text.refuse("the mark of the byte order is damaged. A binary file must not be saved or sent as text.");
}

void GmshValues::start() {
  if (is_binary_) text_.start_bytes();
}

std::int64_t GmshValues::whole(std::string_view what, bool is_wide, std::int64_t low, std::int64_t high) {
  if (!is_binary_) text_.expect(what);
  const std::int64_t value = !is_binary_ ? text_.long_integer(what)
                             : is_wide   ? from_bytes<std::int64_t>(what)
                                         : from_bytes<std::int32_t>(what);
  if (value < low || value > high)
    text_.refuse(what, " is ", value, ", outside the range ", low, " to ", high, ".");
  return value;
}

int GmshValues::integer(std::string_view what, int low, int high) {
  return static_cast<int>(whole(what, false, low, high));
}

std::int64_t GmshValues::tag(std::string_view what) {
  return whole(what, has_wide_tags_, 0, std::numeric_limits<std::int64_t>::max());
}

Index GmshValues::item_count(std::string_view what, int least_values) {
  const auto items = static_cast<Index>(whole(what, has_wide_tags_, 0, greatest / 2));
  text_.check_room(what, items, least_values);
  return items;
}

double GmshValues::real(std::string_view what) {
  if (is_binary_) return from_bytes<double>(what);
  text_.expect(what);
  return text_.real(what);
}

Vec3 GmshValues::point() { return {real("an x coordinate"), real("a y coordinate"), real("a z coordinate")}; }

}  // namespace vem
