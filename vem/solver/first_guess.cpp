#include "vem/solver/first_guess.hpp"

#include "vem/problem/boundary.hpp"
#include "vem/problem/gaps.hpp"
#include "vem/problem/materials.hpp"

namespace vem {
namespace {

double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

/// The body at one temperature, with its data sampled at the middles of cells and faces.
class UniformBody {
 public:
  explicit UniformBody(const Discretization& task)
      : task_(task),
        mesh_(task.dofs.mesh()),
        rows_(mesh_, task.problem, task.selection),
        source_(mesh_, task.problem, MaterialSamplers::Quantity::source),
        reaction_(mesh_, task.problem, "Reaction", task.problem.reaction) {
    rows_.set_time(task.problem.steady_time);
    source_.set_time(task.problem.steady_time);
    reaction_.set_time(task.problem.steady_time);
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      const auto add = [&](Index row, std::span<const Simplex> part) {
        faces_.push_back({face, face_centroid(mesh_, face), body_area(mesh_, task.problem, face, part), row});
      };
      task.selection.for_each_natural_part(face, add);
      if (task.selection.is_dirichlet(task.selection.face_rows[face]))
        add(task.selection.face_rows[face], {});
    }
    assume(0);
  }

  /// Of the Dirichlet rows or of the ambients, if there are any.
  std::optional<double> mean_value(bool of_dirichlet_rows) {
    std::array<double, 2> sums{};
    for (const auto& [face, middle, area, row] : faces_) {
      if (of_dirichlet_rows ? !task_.selection.is_dirichlet(row) : !rows_.coefficients[row]) continue;
      rows_.enter_face(row, face);
      sums[0] += area * finite_or_zero(rows_.values[row].unchecked(middle));
      sums[1] += area;
    }
    mesh_.communicator().reduce(sums, Communicator::Reduction::sum);
    return sums[1] > 0 ? std::optional(sums[0] / sums[1]) : std::nullopt;
  }

  double heat_gain(double temperature) {
    for (Index cell = count(cells_); cell < solid_cell_count(mesh_, task_.problem); ++cell) {
      const CellMoments moments = cell_moments(mesh_, cell);
      cells_.push_back({cell, moments.centroid, moments.measure * task_.problem.girth(moments.centroid)});
    }
    assume(temperature);
    double gain = 0;
    for (const auto& [cell, middle, volume, row] : cells_) {
      Sampler& source = source_.of(cell);
      source.enter_cell(cell);
      reaction_.enter_cell(cell);
      gain += volume * finite_or_zero(source.unchecked(middle) - reaction_.unchecked(middle) * temperature);
    }
    for (const auto& [face, middle, area, row] : faces_) {
      rows_.enter_face(row, face);
      const HeatInput input = rows_.input(row, middle, false);
      gain += area * finite_or_zero(input.supply - input.loss * temperature);
    }
    return mesh_.communicator().sum(gain);
  }

 private:
  struct Sample {
    Index item;
    Vec3 middle;
    double measure;
    Index row = none;
  };

  void assume(double temperature) const {
    *task_.problem.temperature = [temperature](Index /*cell*/, const Vec3& /*point*/) { return temperature; };
  }

  Discretization task_;
  const Mesh& mesh_;
  RowSamplers rows_;
  MaterialSamplers source_;
  Sampler reaction_;
  std::vector<Sample> cells_;
  std::vector<Sample> faces_;
};

}  // namespace

double uniform_guess(const Discretization& task) {
  UniformBody body(task);
  if (const std::optional<double> held = body.mean_value(true)) return *held;
  const double ambient = body.mean_value(false).value_or(0);
  const double direction = body.heat_gain(ambient) < 0 ? -1 : 1;
  // It stays off the ambient, where natural convection has no slope.
  constexpr double least_rise = 1e-3;
  constexpr double greatest_rise = 1e7;
  double low = least_rise;
  double high = 1;
  const auto is_too_small = [&](double rise) {
    return direction * body.heat_gain(ambient + direction * rise) > 0;
  };
  while (high < greatest_rise && is_too_small(high)) low = std::exchange(high, 2 * high);
  if (high >= greatest_rise) return ambient + direction;
  for (int halving = 0; halving < 6; ++halving) {
    const double middle = (low + high) / 2;
    (is_too_small(middle) ? low : high) = middle;
  }
  return ambient + direction * (low + high) / 2;
}

void assume_initial_temperature(const Discretization& task) {
  const Mesh& mesh = task.dofs.mesh();
  Sampler initial(mesh, task.problem, "InitialValue", task.problem.initial_value);
  std::vector<double> values;
  for (Index cell = 0; cell < solid_cell_count(mesh, task.problem); ++cell) {
    initial.enter_cell(cell);
    const double value = initial.unchecked(cell_moments(mesh, cell).centroid);
    // The centroid of a concave cell may lie outside it.
    values.push_back(std::isfinite(value) ? value : initial(mesh.points[mesh.cell_vertices[cell][0]]));
  }
  *task.problem.temperature = [values = std::move(values)](Index cell, const Vec3& /*point*/) {
    return values[cell];
  };
}

}  // namespace vem
