#include "vem/input/patches.hpp"

#include <algorithm>

#include "vem/base/disjoint_sets.hpp"

namespace vem::pipeline {
namespace {

// Up to this many values or patches are few, whatever their shape.
constexpr Index few = 32;
// A speck is a patch of at most this many cells.
constexpr Index speck_size = 2;
// Specks that number less than one in this many cells hardly hinder merging.
constexpr Index cells_per_harmless_speck = 50;

}  // namespace

Patches::Patches(const Mesh& mesh)
    : mesh_(&mesh),
      leaders_(mesh.cell_count(), 0),
      own_faces_(count(mesh.cell_faces.values) - mesh.face_count()),
      cells_(mesh.communicator().sum<GlobalIndex>(mesh.cell_count())),
      faces_(mesh.communicator().sum<GlobalIndex>(own_faces_)) {}

void Patches::split(const ArrayValues& values) {
  DisjointSets sets(mesh_->cell_count());
  GlobalIndex borders = 0;
  GlobalIndex patches = mesh_->cell_count();
  for (const auto& [inside, outside] : mesh_->face_cells) {
    if (outside == none) continue;
    if (leaders_[inside] != leaders_[outside] || !values.are_alike(inside, outside)) {
      ++borders;
    } else if (sets.join(inside, outside)) {
      --patches;
    }
  }
  for (Index cell = 0; cell < count(leaders_); ++cell) leaders_[cell] = sets.root(cell);
  borders_ = mesh_->communicator().sum(borders);
  patches_ = mesh_->communicator().sum(patches);
}

bool Patches::are_large() const {
  // Layers one cell thick have borders on up to half of the faces, and columns on more.
  return 4 * patches_ <= cells_ && (patches_ <= few || 100 * borders_ <= 58 * faces_);
}

// A smooth field on a grid is constant on layers or columns too. But each of their cells lies on a slope,
// between a lower neighbour and one that is about as much higher.
bool Patches::are_steps(const ArrayValues& values, std::span<const Index> sizes) const {
  // For each cell, the greatest rise and the greatest fall to a neighbour.
  std::vector<std::array<double, 2>> slopes(leaders_.size());
  for (const auto& [inside, outside] : mesh_->face_cells) {
    if (outside == none || leaders_[inside] == leaders_[outside]) continue;
    double rise = 0;
    for (int i = 0; i < values.components(); ++i) rise += (values[outside][i] - values[inside][i]) / (i + 1);
    slopes[inside] = {std::max(slopes[inside][0], rise), std::max(slopes[inside][1], -rise)};
    slopes[outside] = {std::max(slopes[outside][0], -rise), std::max(slopes[outside][1], rise)};
  }
  constexpr double sharpest_bend = 5;
  std::vector<Index> sloping(leaders_.size(), 0);
  for (Index cell = 0; cell < count(slopes); ++cell) {
    const auto [up, down] = slopes[cell];
    sloping[leaders_[cell]] += std::max(up, down) < sharpest_bend * std::min(up, down) ? 1 : 0;
  }
  GlobalIndex steps = 0;
  for (Index cell = 0; cell < count(sizes); ++cell) steps += 5.0 * sloping[cell] > 4.0 * sizes[cell] ? 1 : 0;
  return 2 * mesh_->communicator().sum(steps) > patches_;
}

/// As if the values were shuffled among the cells.
double Patches::borders_by_chance(const ArrayValues& values, std::span<const Index> sizes) const {
  std::unordered_map<std::uint64_t, Index> holders;
  for (Index cell = 0; cell < count(sizes); ++cell) {
    if (sizes[cell] > 0) holders[values.hash(cell)] += sizes[cell];
  }
  GlobalIndex like_pairs = 0;
  for (const auto& [value, cells] : holders) like_pairs += static_cast<GlobalIndex>(cells) * cells;
  const double cells = std::max(1, count(sizes));
  return mesh_->communicator().sum(own_faces_ * (1 - static_cast<double>(like_pairs) / (cells * cells)));
}

bool Patches::are_materials(const ArrayValues& values) const {
  if (!are_large()) return false;
  const Communicator& communicator = mesh_->communicator();
  std::vector<Index> sizes(leaders_.size(), 0);
  for (const Index leader : leaders_) ++sizes[leader];
  const GlobalIndex specks = communicator.sum<GlobalIndex>(
      std::count_if(sizes.begin(), sizes.end(), [](Index size) { return size > 0 && size <= speck_size; }));
  const Index distinct = communicator.max(values.distinct(few + 1));
  constexpr Index fewest_steps = 5;
  if (communicator.any(!values.is_whole()) && distinct >= fewest_steps && are_steps(values, sizes))
    return false;
  if (specks < 3 || 4 * specks < patches_) return true;
  if (specks * cells_per_harmless_speck <= cells_ && 5 * borders_ <= faces_) return true;
  // Many specks are the ragged rim of a material only if its values are few and gather.
  constexpr double noise_share = 0.75;
  return distinct <= few && static_cast<double>(borders_) < noise_share * borders_by_chance(values, sizes);
}

}  // namespace vem::pipeline
