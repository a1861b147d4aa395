#include "vem/problem/point_labels.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "vem/base/range.hpp"
#include "vem/geometry/box.hpp"
#include "vem/problem/expression.hpp"

namespace vem {

double label_of(std::span<const Vec3> points, std::span<const Index> vertices,
                const std::function<double(Index vertex)>& value) {
  const Box box = bounds(points, vertices);
  const double slack = 1e-6 * box.diagonal();
  bool is_box = vertices.size() == 4 || vertices.size() == 8;
  int extents = 0;
  for (int axis = 0; axis < 3; ++axis) {
    extents += box.high[axis] - box.low[axis] > slack ? 1 : 0;
    for (const Index vertex : vertices)
      is_box &=
          std::min(points[vertex][axis] - box.low[axis], box.high[axis] - points[vertex][axis]) <= slack;
  }
  is_box &= count(vertices) == 1 << extents;
  // An odd direction settles ties without regard to the numbering.
  constexpr Vec3 upwards{1, 0.7548776662, 0.5698402910};
  std::pair<std::ptrdiff_t, double> best{-1, 0};
  double label = NAN;
  for (const Index vertex : vertices) {
    const double own = value(vertex);
    const std::pair rank{is_box ? 0
                                : std::count_if(vertices.begin(), vertices.end(),
                                                [&](Index other) { return value(other) == own; }),
                         dot(box.low - points[vertex], upwards)};
    if (rank <= best) continue;
    best = rank;
    label = own;
  }
  return label;
}

std::vector<double> few_whole_values(const Mesh& mesh, const std::function<double(Index vertex)>& value) {
  constexpr std::size_t most_labels = 256;
  std::set<double> values;
  bool are_labels = true;
  for (Index vertex = 0; vertex < mesh.vertex_count() && are_labels; ++vertex) {
    const double own = value(vertex);
    if (!std::isnan(own)) values.insert(own);
    are_labels = !(own - std::floor(own) > 0) && values.size() <= most_labels;
  }
  const Communicator& communicator = mesh.communicator();
  if (communicator.any(!are_labels)) return {};
  for (const auto& parcel :
       communicator.exchange(std::vector(communicator.size(), std::vector(values.begin(), values.end()))))
    values.insert(parcel.begin(), parcel.end());
  return values.size() > most_labels ? std::vector<double>() : std::vector(values.begin(), values.end());
}

void mark_point_labels(const Mesh& mesh, std::span<NamedArray> arrays) {
  for (NamedArray& array : arrays) {
    if (!array.on_vertices || array.components > 1) continue;
    const std::vector<double> values =
        few_whole_values(mesh, [&](Index vertex) { return array.value(vertex, 0); });
    // Two neighbouring numbers, such as 0 and 1, have no label between them.
    if (values.size() == 2) array.skips_values = values[1] - values[0] > 1;
    if (values.size() < 3) continue;
    bool skips = false;
    std::vector<double> own;
    for (Index cell = 0; cell < mesh.cell_count() && !skips; ++cell) {
      own.clear();
      for (const Index vertex : mesh.cell_vertices[cell]) own.push_back(array.value(vertex, 0));
      std::erase_if(own, [](double value) { return std::isnan(value); });
      std::sort(own.begin(), own.end());
      own.erase(std::unique(own.begin(), own.end()), own.end());
      skips = own.size() > 1 &&
              !std::equal(own.begin(), own.end(), std::lower_bound(values.begin(), values.end(), own[0]));
    }
    array.skips_values = mesh.communicator().any(skips);
  }
}

bool is_used_as_labels(const NamedArray& array, const std::string& expression) {
  if (array.components > 1) return false;
  const Comparison comparison = comparison_of(expression, identifier(array.name));
  return comparison == Comparison::equality || (comparison == Comparison::order && array.skips_values);
}

}  // namespace vem
