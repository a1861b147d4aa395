#pragma once

#include <span>
#include <utility>
#include <vector>
#include "vem/equation/heat_equation.hpp"
#include "vem/equation/linear_system.hpp"

namespace vem {

/// Finds the temperatures of the Isothermal rows for one matrix. A solve holds their faces at zero. This then
/// adds what each degree on them does, until they need no heat to be held. All ranks must make the same
/// calls.
class FloatingFaces {
 public:
  FloatingFaces(const HeatEquation& equation, LinearSystem& system, const Progress& progress);

  /// Turns a guess at the answer into one for the faces at zero.
  void lower(std::span<double> u) const;
  /// Turns the solution for this right-hand side and the faces at zero into the answer.
  void release(const LinearSystem& system, std::span<const double> right, std::span<double> u) const;

 private:
  struct Row {
    /// Its DOFs on this rank, and their values for u = 1.
    std::vector<std::pair<Index, double>> ones;
    /// The solution with its faces at 1, and no other load.
    std::vector<double> response;
  };

  /// As a column. The right-hand side may be empty.
  [[nodiscard]] Matrix holding_heats(const LinearSystem& system, std::span<const double> right,
                                     std::span<const double> u) const;

  const Communicator& communicator_;
  std::vector<Row> rows_;
  /// The Cholesky factor of the heat that holds each row for each response.
  Matrix conductances_;
};

}  // namespace vem
