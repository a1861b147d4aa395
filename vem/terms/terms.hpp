#pragma once

#include <memory>
#include <vector>
#include "vem/terms/spot_rows.hpp"
#include "vem/terms/tied_faces.hpp"
#include "vem/terms/wall_term.hpp"

namespace vem {

/// All terms of a problem, for one thread.
struct Terms {
  explicit Terms(const Discretization& task);

  /// Takes the rows' values as they are now, and the sources too if they are among the parts.
  void reread(const Discretization& task, const Parts& parts);
  void set_moment(const Moment& moment);
  [[nodiscard]] Dependence dependence() const;

  std::vector<std::unique_ptr<CellTerm>> in_cells;
  // These two go by row, and are null for a row of another kind.
  std::vector<std::unique_ptr<WallTerm>> on_walls;
  std::vector<std::unique_ptr<CouplingTerm>> in_couplings;
  /// Null unless a row joins faces.
  std::unique_ptr<TiedFaces> in_joints;
  /// Null unless a row acts on points or curves.
  std::unique_ptr<SpotRows> on_spots;
  /// All of them, in the same order on every thread and rank.
  std::vector<Term*> all;

 private:
  void list_all();
};

}  // namespace vem
