#include "vem/mesh/bend_table.hpp"

#include <algorithm>
#include <bit>

#include "vem/base/matching.hpp"

namespace vem {
namespace {

/// The sets of a simplex's corners that make an edge or a triangle, as bits.
std::span<const unsigned> corner_sets(int dimension) {
  static constexpr std::array<unsigned, 4> sets{0b011, 0b101, 0b110, 0b111};
  return std::span(sets).first(dimension == 1 ? 1 : 4);
}

/// The places of a set's corners, in the order of their numbers.
Steps rising_places(unsigned set, std::span<const Index> numbers) {
  Steps places{};
  for (int place = 0; place < count(numbers); ++place) {
    int rank = 0;
    for (int other = 0; other < count(numbers); ++other)
      rank += (set >> other & 1) != 0 && numbers[other] < numbers[place] ? 1 : 0;
    if ((set >> place & 1) != 0) places[rank] = place;
  }
  return places;
}

std::array<Index, 3> numbers_at(unsigned set, const Steps& places, std::span<const Index> numbers) {
  return {numbers[places[0]], numbers[places[1]], std::popcount(set) == 3 ? numbers[places[2]] : none};
}

}  // namespace

bool is_real_bend(double bulge, double size, double precision) {
  // It changes the area of a circle by a ten-millionth.
  constexpr double least_share = 1e-4;
  return bulge > least_share * size + 4 * precision;
}

std::size_t BendTable::Hash::operator()(const Corners& corners) const {
  return scramble(scramble(static_cast<std::uint64_t>(corners[0]) << 32 | static_cast<unsigned>(corners[1])) +
                  corners[2]);
}

void BendTable::add(const BentSide& side) {
  const auto numbers = std::span(side.corners).first(side.shape.dimension + 1);
  for (const unsigned set : corner_sets(side.shape.dimension)) {
    const Steps places = rising_places(set, numbers);
    const Corners key = numbers_at(set, places, numbers);
    if (parts_.contains(key) || key[0] == key[1] || key[1] == key[2]) continue;
    CurvedSimplex part{std::popcount(set) - 1};
    for (const auto& [powers, vector] : side.shape.terms) {
      unsigned used = 0;
      for (int corner = 0; corner < 3; ++corner) used |= powers[corner] > 0 ? 1U << corner : 0;
      if (used != set) continue;
      part.terms.push_back(
          {{powers[places[0]], powers[places[1]], part.dimension == 2 ? powers[places[2]] : 0}, vector});
    }
    double size = 0;
    for (int i = 0; i <= part.dimension; ++i)
      size += norm(mesh_.points[key[i]] - mesh_.points[key[(i + 1) % (part.dimension + 1)]]);
    if (!is_real_bend(part.bulge(), size / (part.dimension + 1), mesh_.precision)) continue;
    for (int i = 0; i <= part.dimension; ++i) is_touched_[key[i]] = true;
    parts_.emplace(key, std::move(part));
  }
}

bool BendTable::bends(Index from, Index to) const {
  return is_touched_[from] && is_touched_[to] &&
         parts_.contains({std::min(from, to), std::max(from, to), none});
}

bool BendTable::straighten(Index from, Index to) {
  return bends(from, to) && parts_.erase({std::min(from, to), std::max(from, to), none}) > 0;
}

bool BendTable::straighten_face(Index face) {
  const auto loop = mesh_.face_vertices[face];
  bool was_bent = loop.size() == 3 && parts_.erase(numbers_at(0b111, rising_places(0b111, loop), loop)) > 0;
  for (std::size_t i = 0; i < loop.size(); ++i) was_bent |= straighten(loop[i], loop[(i + 1) % loop.size()]);
  return was_bent;
}

std::vector<std::array<Index, 2>> BendTable::edges() const {
  std::vector<std::array<Index, 2>> ends;
  for (const auto& [key, part] : parts_) {
    if (part.dimension == 1) ends.push_back({key[0], key[1]});
  }
  std::sort(ends.begin(), ends.end());
  return ends;
}

Bends BendTable::lay_on_faces() const {
  Bends bends;
  for (Index face = 0; face < mesh_.face_count() && !parts_.empty(); ++face) {
    const auto loop = mesh_.face_vertices[face];
    if (count(loop) != mesh_.dimension ||
        std::count_if(loop.begin(), loop.end(), [&](Index vertex) { return is_touched_[vertex]; }) < 2)
      continue;
    CurvedSimplex shape{mesh_.dimension - 1};
    for (const unsigned set : corner_sets(shape.dimension)) {
      const Steps places = rising_places(set, loop);
      if (const auto found = parts_.find(numbers_at(set, places, loop)); found != parts_.end())
        shape.take_terms(found->second, places);
    }
    if (shape.terms.empty()) continue;
    for (int i = 0; i <= shape.dimension; ++i) shape.corners[i] = mesh_.points[loop[i]];
    for (const auto& [powers, vector] : shape.terms)
      bends.degree = std::max(bends.degree, powers[0] + powers[1] + powers[2]);
    bends.of_faces.resize(mesh_.face_count(), none);
    bends.of_faces[face] = count(bends.shapes);
    bends.shapes.push_back(std::move(shape));
  }
  return bends;
}

}  // namespace vem
