#pragma once

#include <atomic>
#include <bit>

#include "vem/agglomeration/union_scorer.hpp"
#include "vem/base/threads.hpp"

namespace vem {

/// The size and spread of a set of cells, which add up without looking at its faces.
struct Bulk {
  double measure = 0;
  Vec3 centroid;
  /// ∫ |x - centroid|²
  double inertia = 0;
  /// 1 for a set of just the size wanted at its place.
  double share = 0;

  Bulk& operator+=(const Bulk& other) {
    const Vec3 offset = other.centroid - centroid;
    const double fraction = other.measure / (measure + other.measure);
    inertia += other.inertia + measure * fraction * squared_norm(offset);
    centroid += fraction * offset;
    measure += other.measure;
    share += other.share;
    return *this;
  }
};

/// The Quality method's settings, found by measuring errors, DOFs and time on random and CAD meshes.
struct Tuning {
  /// In units of the size energy of an ideal group.
  double quality_price;
  double face_price;
  /// A quality that few unions beat, for guessing what a change can gain before it is scored.
  double hopeful_quality;
  /// Merging stops this often on the way to the target, to refine the borders.
  int stops;
  int refining_rounds;
  /// How many new borders between two groups are scored, and what share of a possible gain in quality they
  /// may count on beforehand.
  int tries;
  double hope;
  /// Merges in larger rounds, in which it scores only one pair for each group, and gives up a floor sooner.
  bool is_brisk = false;
  /// Brisk only: the share of its parts' quality that a union is guessed to keep. A low guess lets the pairs
  /// that have been scored go first, so that fewer are.
  double kept_quality = 0;
};

/// What the Quality method lowers: for each group, a model of the discretisation error that grows with its
/// size and spread, plus prices for a low ϱ and for each face, since faces carry the DOFs.
class Energy {
 public:
  Energy(const FineMesh& fine, Index target, int seed, Groups& groups, const Progress& progress);

  [[nodiscard]] const FineMesh& fine() const { return fine_; }
  [[nodiscard]] const Groups& groups() const { return groups_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  /// The quality of a union with this bulk, or 0 if it is too poor, or a glance shows that it very likely is.
  double score(std::span<const Index> cells, std::span<const Index> more, const Bulk& bulk, int thread);

  [[nodiscard]] const Bulk& cell_bulk(Index cell) const { return cell_bulks_[cell]; }
  [[nodiscard]] Bulk bulk_of(std::span<const Index> cells) const;
  [[nodiscard]] const Bulk& bulk(Index group) const { return records_[group].bulk; }
  [[nodiscard]] double quality(Index group) const { return records_[group].quality; }

  [[nodiscard]] double of_size(const Bulk& bulk) const;
  /// Infinite for a union that must not be made.
  [[nodiscard]] double of_quality(double quality) const;
  [[nodiscard]] double of_faces(Index faces) const { return tuning_.face_price * faces; }
  /// Without its faces.
  [[nodiscard]] double of_group(Index group) const { return records_[group].energy; }
  [[nodiscard]] double of_hopeful_quality() const { return of_quality(tuning_.hopeful_quality); }
  /// A guess for the union of two groups.
  [[nodiscard]] double of_likely_quality(Index first, Index second) const;

  void merge(Index keeper, Index other, double quality);
  void assign(Index group, std::span<const Index> cells, double quality);
  /// In 2D a group's quality depends on its neighbours, through what Simplify can fuse.
  void rescore(std::span<const Index> groups, const Progress& progress);
  /// From now on, `score` remembers the polyhedra that were too poor, since the rounds after a stall try most
  /// of them again.
  void remember_refusals();
  /// Admits poorer unions, and gives up size for shape so that more are star-shaped. False if it can do no
  /// more.
  bool relax();

  /// Orders changes by cost. Costs that differ only by rounding are equal, and then the seed and the input's
  /// own numbering decide, so that moving or turning a mesh does not change the result.
  [[nodiscard]] std::uint64_t rank(double cost, Index first, Index second) const;

 private:
  /// All that pricing needs of a group, in one cache line.
  struct alignas(64) Record {
    Bulk bulk;
    double energy = 0;
    float quality = 0;
    /// Drawn from the seed and the input's own numbering.
    std::uint32_t chance = 0;
  };

  void record(Index group, const Bulk& bulk, double quality);

  const FineMesh& fine_;
  Groups& groups_;
  PerThread<UnionScorer> scorers_;
  std::size_t relaxations_ = 0;
  double size_price_ = 1;
  Tuning tuning_;
  std::vector<Bulk> cell_bulks_;
  std::vector<Record> records_;
  /// Hashes of all that a score depends on. Forgetting one costs time, but changes no result.
  std::vector<std::atomic<std::uint64_t>> refusals_;
};

/// Merges the cheapest pairs until `target` groups are left or no union is star-shaped.
void merge_pairs(Energy& energy, Index target, const Progress& progress);

/// Moves cells between neighbouring groups where that lowers the energy.
void refine_borders(Energy& energy, int rounds, const Progress& progress);

/// Shares out whole groups among their neighbours, for when no two can merge, down to `target` groups at
/// most.
void dissolve_groups(Energy& energy, Index target, const Progress& progress);

}  // namespace vem
