#include "vem/results/split_solution.hpp"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>
#include "vem/element/true_moments.hpp"
#include "vem/results/solution_field.hpp"

namespace vem {
namespace {

/// Replaces the parts' values by one for each whole. An empty list stays so.
template <class Values, class Combine>
void fold(Values& values, const Lists& parts, const Combine& combine) {
  if (values.empty()) return;
  Values wholes(parts.size());
  for (Index cell = 0; cell < parts.size(); ++cell) {
    for (const Index part : parts[cell]) wholes[cell] = combine(wholes[cell], values[part], part);
  }
  values = std::move(wholes);
}

std::vector<double> shares_of_volume(const CellParts& cells, const Metric& metric) {
  std::vector<double> shares(cells.mesh->cell_count(), 1);
  for (Index cell = 0; cell < cells.parts.size(); ++cell) {
    if (cells.parts[cell].size() == 1) continue;
    double sum = 0;
    for (const Index part : cells.parts[cell])
      sum += shares[part] = metric.volume(true_moments(*cells.mesh, part));
    for (const Index part : cells.parts[cell]) shares[part] /= sum;
  }
  return shares;
}

/// See Solution::cell_vertices.
Lists copies_of_vertices(const Mesh& whole, const CellParts& cells, const Lists& of_parts) {
  Lists result = whole.cell_vertices;
  std::vector<Index> copies(cells.mesh->vertex_count());
  for (Index cell = 0; cell < whole.cell_count(); ++cell) {
    for (const Index part : cells.parts[cell]) {
      for (Index i = 0; i < count(of_parts[part]); ++i)
        copies[cells.mesh->cell_vertices[part][i]] = of_parts[part][i];
    }
    for (Index& vertex : result[cell]) vertex = copies[vertex];
  }
  return result;
}

}  // namespace

Solution on_whole_cells(const Mesh& whole, const Metric& metric, SplitSolution detail) {
  CellPolynomials polynomials = std::exchange(detail.solution.polynomials, {});
  Solution result = detail.solution;
  detail.solution.polynomials = std::move(polynomials);

  const Lists& parts = detail.cells.parts;
  const std::vector<double> shares = shares_of_volume(detail.cells, metric);
  const auto mean = [&](auto sum, auto value, Index part) { return sum + shares[part] * value; };
  const auto root_of_squares = [](double sum, double value, Index /*part*/) {
    return std::hypot(sum, value);
  };
  fold(result.cell_means, parts, mean);
  fold(result.cell_fluxes, parts, mean);
  fold(result.cell_orders, parts, [](int most, int order, Index /*part*/) { return std::max(most, order); });
  fold(result.left_out_cells, parts,
       [](bool /*others*/, bool is_left_out, Index /*part*/) { return is_left_out; });
  if (result.estimate) fold(result.estimate->cells, parts, root_of_squares);
  if (result.errors) {
    fold(result.errors->cell_l2, parts, root_of_squares);
    fold(result.errors->cell_h1, parts, root_of_squares);
  }
  if (result.cell_vertices.size() > 0) {
    result.cell_vertices = copies_of_vertices(whole, detail.cells, result.cell_vertices);
  } else {
    result.vertex_values.resize(whole.vertex_count());
  }
  const auto shared = std::make_shared<const SplitSolution>(std::move(detail));
  result.detail = shared;
  result.field =
      std::make_shared<const SolutionField>(result.field->on_whole_cells(whole, {shared, &shared->cells}));
  return result;
}

}  // namespace vem
