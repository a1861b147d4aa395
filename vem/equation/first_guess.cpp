#include "vem/equation/first_guess.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>
#include "vem/problem/boundary.hpp"
#include "vem/terms/terms.hpp"

namespace vem {
namespace {

double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

/// The body at one temperature, with its data sampled at the middles of cells and faces.
class UniformBody {
 public:
  explicit UniformBody(const Discretization& task) : task_(task), mesh_(task.dofs.mesh()), terms_(task) {
    terms_.set_moment({task.model.problem.steady_time, &field_});
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      const auto sample = [&](Index row, std::span<const Simplex> part) {
        return Sample{face, face_centroid(mesh_, face), task.model.area(face, part), row};
      };
      task.selection.for_each_natural_part(
          face, [&](Index row, auto part) { walls_.push_back(sample(row, part)); });
      if (const Index row = task.selection.face_rows[face];
          task.selection.is_dirichlet(row) && !task.selection.floats(row))
        held_.push_back(sample(row, {}));
    }
  }

  std::optional<double> mean_held_value() {
    std::map<Index, Sampler> values;
    return mean(held_, [&](const Sample& face) {
      if (!values.contains(face.row))
        values.emplace(face.row, row_value(task_.model, task_.selection, face.row))
            .first->second.set_moment({task_.model.problem.steady_time});
      values.at(face.row).enter_face(face.item);
      return std::optional(values.at(face.row).unchecked(face.middle));
    });
  }

  std::optional<double> mean_held_spot() {
    std::vector<Sample> samples;
    for (Index place = 0; place < count(task_.selection.spots.own); ++place) {
      if (task_.selection.is_dirichlet(task_.selection.spots.own[place].row))
        samples.push_back({place, {}, 1});
    }
    return mean(samples, [&](const Sample& sample) {
      return std::optional(terms_.on_spots->value(task_.selection.spots.own[sample.item]));
    });
  }

  std::optional<double> mean_ambient() {
    return mean(walls_, [&](const Sample& face) {
      terms_.on_walls[face.row]->enter_face(face.item);
      return terms_.on_walls[face.row]->ambient(face.middle);
    });
  }

  double heat_gain(double temperature) {
    for (Index cell = count(cells_); cell < mesh_.cell_count(); ++cell) {
      const CellMoments moments = cell_moments(mesh_, cell);
      cells_.push_back({cell, moments.centroid, task_.model.metric.volume(moments)});
    }
    temperature_ = temperature;
    double gain = 0;
    for (const auto& [cell, middle, volume, row] : cells_) {
      for (const auto& term : terms_.in_cells)
        gain += volume * finite_or_zero(term->heat_at(cell, middle, temperature));
    }
    for (const auto& [face, middle, area, row] : walls_) {
      terms_.on_walls[row]->enter_face(face);
      const HeatInput input = terms_.on_walls[row]->input(middle, false);
      gain += area * finite_or_zero(input.supply - input.loss * temperature);
    }
    for (const Spot& spot : task_.selection.spots.own) {
      if (task_.selection.is_flux(spot.row)) gain += spot.weight * terms_.on_spots->value(spot);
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

  std::optional<double> mean(std::span<const Sample> faces,
                             const std::function<std::optional<double>(const Sample&)>& value_on) const {
    std::array<double, 2> sums{};
    for (const Sample& face : faces) {
      const std::optional<double> value = value_on(face);
      if (value) sums = {sums[0] + face.measure * finite_or_zero(*value), sums[1] + face.measure};
    }
    mesh_.communicator().reduce(sums, Communicator::Reduction::sum);
    return sums[1] > 0 ? std::optional(sums[0] / sums[1]) : std::nullopt;
  }

  Discretization task_;
  const Mesh& mesh_;
  Terms terms_;
  double temperature_ = 0;
  Temperature field_ = [this](Index /*cell*/, Index /*coupling*/, const Vec3& /*point*/) {
    return temperature_;
  };
  std::vector<Sample> cells_;
  std::vector<Sample> walls_;
  std::vector<Sample> held_;
};

}  // namespace

double uniform_guess(const Discretization& task) {
  UniformBody body(task);
  if (const std::optional<double> held = body.mean_held_value()) return *held;
  if (const std::optional<double> held = body.mean_held_spot()) return *held;
  const double ambient = body.mean_ambient().value_or(0);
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

}  // namespace vem
