#pragma once

#include <optional>
#include <string>

#include "vem/base/progress.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

enum class AgglomerationMethod {
  /// Scores each real union, and makes star-shaped cells only.
  quality,
  /// Sorgente et al., sections 3.2 and 3.3.
  metis,
  /// Merges bad cells into their neighbours and leaves the rest.
  repair,
  /// Merges nothing, so agglomerate() refuses it: see vem/cut/cut.hpp.
  cut,
};

struct AgglomerateOptions {
  AgglomerationMethod method = AgglomerationMethod::quality;
  /// The cells to keep, in percent. Repair ignores it.
  double target_percent = 20;
  /// METIS only.
  bool quality_weights = true;
  /// Repair only: a cell is bad if its thickness over its length, its size over its neighbours', or its
  /// quality is below this.
  double repair_below = 0.1;
  /// Fuses the collinear edges and coplanar faces of merged cells.
  bool simplify = true;
  int seed = 1;
  /// A number for each cell, or empty. Cells merge only with equal numbers.
  std::vector<Index> regions;
  /// A number or none for each face, or empty. A tagged face is never removed, and fuses only with its like.
  std::vector<Index> face_tags;
  Progress progress;
  /// A number for each vertex, or empty. A boundary face whose vertices differ in it stays just as it is, so
  /// that the faces all of whose vertices have some numbers cover the same area afterwards.
  std::vector<Index> vertex_tags;
  /// For each cell, or empty: whether it conducts far better in one direction. Simplify leaves those alone.
  std::vector<bool> anisotropic_cells;
  /// Cells stay small where this is large: for each cell, the error of an earlier solve. Repair ignores it.
  std::optional<std::vector<double>> errors;
};

struct Agglomeration {
  Mesh mesh;
  /// For each old cell, the new cell that holds it. New cells come in the order of their first old one.
  std::vector<Index> labels;
  /// For each old face, the new face that it is part of, or none.
  std::vector<Index> face_labels;
  /// For each new vertex, the old one.
  std::vector<Index> vertex_origins;
  /// Says how far it got and why, if the target was missed. The same on every rank.
  std::string warning;
};

void check_options(const AgglomerateOptions& options);

/// Each rank merges its own cells. The result conforms across ranks and does not depend on the number of
/// threads.
Agglomeration agglomerate(const Mesh& mesh, const AgglomerateOptions& options = {});

}  // namespace vem
