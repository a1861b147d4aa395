#pragma once

#include <span>
#include <string>
#include <vector>

#include "vem/equation/operators.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/problem/discretization.hpp"

namespace vem {

/// The bodies of a steady problem whose level no temperature, convection or reaction fixes. One without a
/// load is left out, and one whose loads balance gets the mean zero. All ranks must make the same calls.
class LooseBodies {
 public:
  /// Ties one vertex of each to zero in the matrix. That takes no heat as long as the loads balance.
  LooseBodies(const Discretization& task, const DofSharing& sharing, const Operators& operators,
              SparseMatrix& matrix);

  /// Judges the loads, and spreads what little is left over in the right-hand side. Throws if a body
  /// gains or loses heat.
  void balance(const Operators& operators, std::span<double> right);
  /// Shifts each body to its level. One that is left out keeps that of the guess, where T() makes sense.
  void level(const Operators& operators, std::span<const double> guess, std::span<double> u) const;

  /// For each cell. Empty if there are none on this rank.
  [[nodiscard]] const std::vector<bool>& left_out_cells() const { return left_out_; }
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  struct Body {
    /// A cell of this rank, or none.
    Index cell = none;
    double volume = 0;
    double gain = 0;
    /// The heat in and out.
    double traffic = 0;
  };
  struct Member {
    Index dof;
    Index body;
    /// This rank's part of ∫ φ.
    double weight;
  };

  void weigh_dofs(const DofSharing& sharing);
  [[nodiscard]] std::string describe(const Body& body) const;

  Discretization task_;
  const Mesh& mesh_;
  std::vector<Body> bodies_;
  /// For each cell, a place in `bodies_` or none. Empty without any.
  std::vector<Index> of_cells_;
  std::vector<Member> members_;
  std::vector<bool> left_out_;
};

}  // namespace vem
