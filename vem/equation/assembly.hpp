#pragma once

#include <optional>
#include <vector>
#include "vem/base/threads.hpp"
#include "vem/equation/operators.hpp"
#include "vem/terms/terms.hpp"

namespace vem {

/// Adds up the terms over cells, walls, spots, couplings and joints. It works on all threads, with sums in
/// the same order however many there are.
class Assembler {
 public:
  explicit Assembler(const Discretization& task) : task_(task), workers_(task) { list_walls(); }

  [[nodiscard]] Dependence dependence() { return workers_[0].terms.dependence(); }
  /// See Terms.
  void reread(const Parts& parts);
  /// The same for every coefficient too.
  void reread_all();
  /// Replaces the given parts of the operators.
  void assemble(const Moment& moment, const Parts& parts, Operators& operators, const Progress& progress);
  /// Of all that it has assembled.
  DataBounds bounds();

 private:
  struct Worker {
    explicit Worker(const Discretization& task) : terms(task), work(task) {}

    Terms terms;
    Workspace work;
    std::vector<double> probe;
    std::vector<Index> columns;
    LocalOperators local;
  };

  /// Calls compute(item, worker, local) side by side, adds the results to the matrices and the load, and
  /// calls collect(item, local) in order. size(item) is about the number of its DOFs.
  template <class Size, class Compute, class Collect>
  void stream(Index items, const Size& size, const Compute& compute, const Collect& collect,
              Operators& operators, std::vector<double>& load, const Progress& progress);
  /// The same for the cells, by their places. Where the tree of the DOFs has parts enough, each thread adds
  /// those of its own.
  template <class Compute>
  void add_by_parts(const Compute& compute, Operators& operators, const Progress& progress);
  void list_walls();
  void clear(const Parts& parts, Operators& operators);
  void add_cells(const Parts& parts, Operators& operators, const Progress& progress);
  /// The same, but it takes their matrices from `of_cells_` if it can.
  void renew_cells(const Parts& parts, Operators& operators, const Progress& progress);
  void add_walls(const Parts& parts, Operators& operators, const Progress& progress);
  void add_couplings(Operators& operators, const Progress& progress);
  void add_spots(const Parts& parts, Operators& operators, const Progress& progress);
  void add_joints(const Parts& parts, Operators& operators, const Progress& progress);

  Discretization task_;
  PerThread<Worker> workers_;
  /// The natural faces, in the order of their cells, which keeps their rows of the matrix in the cache.
  std::vector<Index> walls_;
  /// What the cells alone add, where an iteration changes only the walls.
  struct CellMatrices {
    SparseMatrix stiffness;
    std::vector<char> anchored;
  };
  std::optional<CellMatrices> of_cells_;
};

}  // namespace vem
