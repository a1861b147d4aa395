#pragma once

#include "vem/mesh/cell_soup.hpp"

namespace vem {

/// The same for any order of the vertices.
std::uint64_t vertex_set_hash(std::span<const Index> vertices);

/// The faces of a soup as each cell lists them, paired up. It refers to the soup, which must not change
/// meanwhile.
class Sides {
 public:
  /// The twin of a side that three or more cells list.
  static constexpr Index crowded = -2;

  explicit Sides(const CellSoup& soup);

  [[nodiscard]] Index size() const { return count(twins_); }
  /// The sides of a cell are those from begin(cell) up to begin(cell + 1).
  [[nodiscard]] Index begin(Index cell) const {
    return soup_->dimension == 2 ? static_cast<Index>(soup_->polygons.offsets[cell])
                                 : soup_->first_polygon[cell];
  }
  std::span<const Index> operator[](Index side) const {
    return soup_->dimension == 2 ? std::span<const Index>(ends_[side]) : soup_->polygons[side];
  }
  [[nodiscard]] Index cell(Index side) const;
  /// The other side with the same vertices, none, or crowded.
  [[nodiscard]] Index twin(Index side) const { return twins_[side]; }
  /// The sides that have no twin, in order.
  [[nodiscard]] const std::vector<Index>& open() const { return open_; }
  /// The sides that are crowded or run the same way as their twin, in order.
  [[nodiscard]] const std::vector<Index>& clashing() const { return clashing_; }

 private:
  void pair_up();

  const CellSoup* soup_;
  std::vector<std::array<Index, 2>> ends_;
  std::vector<Index> twins_;
  std::vector<Index> open_;
  std::vector<Index> clashing_;
};

/// The mesh of a soup that has no crowded side. It takes the soup's points.
Mesh connect(CellSoup& soup, const Sides& sides);

}  // namespace vem
