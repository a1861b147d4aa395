#include "vem/output/cut_points.hpp"

#include <vtkDataArray.h>
#include <vtkPointData.h>

#include <algorithm>

#include "vem/base/range.hpp"
#include "vem/cut/sources.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/input/array_values.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"
#include "vem/output/transfer.hpp"

namespace vem::pipeline {
namespace {

void interpolate_points(vtkDataArray& from, const cutting::Overlaps& sources, vtkDataArray& to) {
  for (Index vertex = 0; vertex < sources.olds.size(); ++vertex) {
    const auto rows = sources.olds[vertex];
    for (int component = 0; component < from.GetNumberOfComponents(); ++component) {
      const double first = from.GetComponent(rows[0], component);
      double change = 0;
      for (Index i = 1; i < count(rows); ++i)
        change += sources.measures[sources.olds.offsets[vertex] + i] *
                  (from.GetComponent(rows[i], component) - first);
      to.SetComponent(vertex, component, first + change);
    }
  }
}

bool is_linear_in_space(const ArrayValues& values, const Mesh& mesh, const LinearFit& fit) {
  for (int component = 0; component < values.components(); ++component) {
    const auto value = [&](Index vertex) { return values[vertex][component] - values[0][component]; };
    Range range;
    Vec3 slope;
    double mean = 0;
    for (Index vertex = 0; vertex < values.size(); ++vertex) {
      range.add(value(vertex));
      slope += value(vertex) * fit.slope(vertex);
      mean += value(vertex) / values.size();
    }
    for (Index vertex = 0; vertex < values.size(); ++vertex) {
      const double fitted = mean + dot(slope, mesh.points[vertex] - fit.centre());
      if (!(std::abs(value(vertex) - fitted) <= 1e-3 * range.width())) return false;
    }
  }
  return true;
}

/// Gives each vertex the value of the source with the lowest rank(row, weight).
template <class Rank>
void pick_points(vtkAbstractArray& from, const cutting::Overlaps& sources, vtkAbstractArray& to,
                 const Rank& rank) {
  for (Index vertex = 0; vertex < sources.olds.size(); ++vertex) {
    const auto rank_of = [&](std::int64_t i) { return rank(sources.olds.values[i], sources.measures[i]); };
    std::int64_t best = sources.olds.offsets[vertex];
    for (auto i = best + 1; i < sources.olds.offsets[vertex + 1]; ++i)
      best = rank_of(i) < rank_of(best) ? i : best;
    to.SetTuple(vertex, sources.olds.values[best], &from);
  }
}

}  // namespace

std::vector<std::string> add_cut_point_arrays(const Input& input, const CutOptions& options,
                                              const CutMesh& result, vtkUnstructuredGrid& grid,
                                              const Progress& progress) {
  constexpr Index most_mask_values = 16;
  if (users_arrays(*input.grid->GetPointData(), {}).empty()) return {};
  vtkNew<vtkPointData> old;
  copy_point_arrays(*input.grid->GetPointData(), input.point_origins, *old);
  const cutting::Overlaps sources = cutting::vertex_sources(input.mesh, result, progress);
  const GroupTable table({input.grid->GetFieldData()}, {});
  std::vector<Index> all(input.mesh.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  LinearFit fit;
  fit.reset(input.mesh.points, all);
  std::vector<std::string> blurred;
  for (int index = 0; index < old->GetNumberOfArrays(); ++index) {
    vtkAbstractArray& array = *old->GetAbstractArray(index);
    vtkDataArray* numbers = vtkDataArray::SafeDownCast(&array);
    const auto copy = array_like(array, result.mesh.vertex_count());
    const ArrayValues values(&array, all);
    const bool is_mask = !options.vertex_tags.empty() && numbers != nullptr && values.components() == 1 &&
                         values.is_whole() && (values.distinct(3) <= 2 || !values.is_floating()) &&
                         values.distinct(most_mask_values + 1) <= most_mask_values;
    const bool has_keys = std::string_view(array.GetName()) == point_keys_array;
    if (!has_keys && !is_mask && !is_linear_in_space(values, input.mesh, fit))
      blurred.emplace_back(array.GetName());
    if (has_keys) {
      pick_points(array, sources, *copy,
                  [&](Index row, double) { return table.names_of(key_at(numbers, row)).size(); });
    } else if (is_mask) {
      pick_points(array, sources, *copy, [&](Index row, double) { return values[row][0]; });
    } else if (is_floating(array)) {
      interpolate_points(*numbers, sources, *vtkDataArray::SafeDownCast(copy));
    } else {
      pick_points(array, sources, *copy, [](Index, double weight) { return -weight; });
    }
    add_in_role(copy, *old, index, *grid.GetPointData());
  }
  return blurred;
}

}  // namespace vem::pipeline
