#pragma once

#include "vem/cut/split_cells.hpp"
#include "vem/problem/opened_mesh.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

/// A problem laid on its mesh: each cell has its material, contacts are open, and each face has its row. The
/// mesh must outlive it, and all ranks must make the same calls.
class PlacedProblem {
 public:
  PlacedProblem(const Mesh& closed, Problem asked);
  /// The same on split cells, which keep the materials and contacts of their wholes. It does not refer to
  /// `whole` afterwards.
  PlacedProblem(const PlacedProblem& whole, std::shared_ptr<const SplitMesh> split);

  /// Takes the loads and the coefficients of a problem that agrees in the rest.
  void take_loads(Problem asked);
  void take_exact_solution(const Problem& asked);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Mesh& closed_mesh() const { return closed_; }
  [[nodiscard]] bool is_opened() const { return opened_ != nullptr; }
  /// Keeps the model's mesh alive, unless that is the caller's.
  [[nodiscard]] std::shared_ptr<const void> mesh_owner() const;
  [[nodiscard]] const RowSelection& selection() const { return selection_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] double facet_error() const { return facet_error_; }
  /// The closed mesh's faces that Contact and Bonded rows take.
  [[nodiscard]] std::vector<Index> joined_faces() const;

 private:
  [[nodiscard]] Model closed_model() const { return {closed_, problem_, metric_, cell_materials_}; }
  [[nodiscard]] Model make_model() const;
  /// These two end the laying of the mesh, and return the model.
  Model with_surfaces();
  Model with_ties_of(const PlacedProblem& whole);
  RowSelection select_rows();

  std::shared_ptr<const SplitMesh> split_;
  const Mesh& closed_;
  Problem problem_;
  std::vector<std::string> warnings_;
  Metric metric_;
  std::vector<Index> cell_materials_;
  std::shared_ptr<OpenedMesh> opened_;
  double facet_error_ = 0;
  Model model_;
  RowSelection selection_;
};

}  // namespace vem
