#pragma once

#include "vem/problem/opened_mesh.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

/// A problem laid on its mesh: each cell has its material, contacts are open, and each face has its row. The
/// mesh must outlive it, and all ranks must make the same calls.
class PlacedProblem {
 public:
  PlacedProblem(const Mesh& closed, Problem asked);

  /// Takes all that does not bear on the matrix from a problem that agrees in the rest.
  void take_loads(Problem asked);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] bool is_opened() const { return opened_ != nullptr; }
  /// Keeps the model's mesh alive, unless that is the closed one.
  [[nodiscard]] std::shared_ptr<const void> mesh_owner() const { return opened_; }
  [[nodiscard]] const RowSelection& selection() const { return selection_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  const Mesh& closed_;
  Problem problem_;
  std::vector<std::string> warnings_;
  Metric metric_;
  std::vector<Index> cell_materials_;
  std::shared_ptr<OpenedMesh> opened_;
  Model model_;
  RowSelection selection_;
};

}  // namespace vem
