#include "vem/equation/initial_value.hpp"

#include "vem/element/element_builder.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/equation/interpolation.hpp"
#include "vem/problem/materials.hpp"

namespace vem {
namespace {

/// One DOF as one cell sees it.
struct Opinion {
  Index dof = none;
  double value = 0;
  /// The value with which the cell holds the heat that its data does.
  double corrected = 0;
  /// ∫ c φ
  double capacity = 0;
};

/// Forms the opinions of cells on one thread.
class CellInterpolator {
 public:
  CellInterpolator(const Discretization& task, const Temperature* first_guess)
      : initial(task.dofs.mesh(), task.model.problem, "InitialValue", task.model.problem.initial_value),
        capacities_of_materials(task.model, MaterialSamplers::Quantity::capacity),
        task_(task),
        builder_(task.dofs),
        interpolator_(task.dofs, task.options),
        integrator_(task.dofs.mesh(), task.model.metric, task.options) {
    capacities_of_materials.set_moment({0, first_guess});
    initial.trace_arrays();
  }

  void interpolate(Index cell, double scale, std::span<Opinion> opinions) {
    const Mesh& mesh = task_.dofs.mesh();
    const Element& element = builder_.cell(cell);
    Sampler& capacity = capacities_of_materials.of(cell);
    const Range before = std::exchange(initial.seen, {});
    integrator_.enter(cell, element);
    double missing = integrator_.moments(initial, &capacity, scale)[0][0] * element.measure;
    const auto capacities = make_load(element, integrator_.weighted_mass(capacity, element.order), load_);
    if (task_.options.mass_matrix == MassMatrix::lumped) lump(capacities);
    for (const Index entity : task_.dofs.entities().of_cells()[cell]) {
      Index dof = task_.dofs.first(entity);
      if (mesh.is_curved(cell)) initial.follow(bend_of(cell, entity));
      for (const double value : interpolator_.dofs_of(entity, initial, &element.frame.origin)) {
        const int column = column_of(element.dofs, dof);
        missing -= capacities[column] * value;
        opinions[column] = {dof++, value, value, capacities[column]};
      }
    }
    // Moving all values part of the way to the data's extreme keeps them within its range.
    const double extreme = missing > 0 ? initial.seen.high : initial.seen.low;
    const auto room = [&](int j) {
      return extreme * element.projections->dof_values[j][0] - opinions[j].value;
    };
    double whole_way = 0;
    for (int j = 0; j < count(opinions); ++j) whole_way += capacities[j] * room(j);
    const double share = whole_way == 0 ? 0 : std::clamp(missing / whole_way, 0.0, 1.0);
    for (int j = 0; j < count(opinions); ++j) opinions[j].corrected += share * room(j);
    initial.seen.add(before);
  }

  Sampler initial;
  MaterialSamplers capacities_of_materials;

 private:
  [[nodiscard]] const CurvedSimplex* bend_of(Index cell, Index entity) const {
    std::vector<Vec3> corners;
    for (const Index vertex : task_.dofs.entities().vertices(entity))
      corners.push_back(task_.dofs.mesh().points[vertex]);
    return bend_at(task_.dofs.mesh(), cell, corners);
  }

  Discretization task_;
  ElementBuilder builder_;
  Interpolator interpolator_;
  Integrator integrator_;
  Matrix load_;
};

/// Whether plain interpolation would get the heat wrong by more than the error that a fair mesh has anyway.
bool misses_heat(std::span<const Opinion> opinions, const Communicator& communicator) {
  constexpr double fair_share = 0.05;
  std::array<double, 3> sums{};
  for (const Opinion& opinion : opinions) {
    sums[0] += opinion.capacity * (opinion.corrected - opinion.value);
    sums[1] += opinion.capacity * opinion.corrected;
    sums[2] += opinion.capacity;
  }
  communicator.reduce(sums, Communicator::Reduction::sum);
  double unevenness = 0;
  for (const Opinion& opinion : opinions)
    unevenness += std::abs(opinion.capacity * (opinion.corrected - sums[1] / sums[2]));
  return std::abs(sums[0]) > fair_share * communicator.sum(unevenness);
}

/// Weighs the opinions on each DOF by their capacities. That keeps the heat unless these differ in sign, and
/// what is lost then goes back to the DOFs in dispute.
std::vector<double> agree(std::span<const Opinion> opinions, const DofSharing& sharing, Index size) {
  std::vector<double> values(size, 0);
  std::vector<double> weights(size, 0);
  std::vector<double> capacities(size, 0);
  double largest = 0;
  for (const Opinion& opinion : opinions) largest = std::max(largest, std::abs(opinion.capacity));
  // Some DOFs have no capacity of their own.
  const double least_weight = 1e-14 * sharing.communicator().max(largest);
  for (const auto& [dof, value, corrected, capacity] : opinions) {
    values[dof] += (std::abs(capacity) + least_weight) * value;
    weights[dof] += std::abs(capacity) + least_weight;
    capacities[dof] += capacity;
  }
  for (auto* sums : {&values, &weights, &capacities}) sharing.add_parts(*sums);
  for (Index dof = 0; dof < size; ++dof) values[dof] = weights[dof] > 0 ? values[dof] / weights[dof] : 0;

  double lost = 0;
  std::vector<double> disputes(size, 0);
  for (const auto& [dof, value, corrected, capacity] : opinions) {
    lost += capacity * (value - values[dof]);
    disputes[dof] += std::copysign(capacity * (value - values[dof]) / weights[dof], capacities[dof]);
  }
  sharing.add_parts(disputes);
  lost = sharing.communicator().sum(lost);
  const double room = sharing.dot(disputes, capacities);
  for (Index dof = 0; dof < size && room > 0; ++dof)
    values[dof] += std::clamp(lost / room, -1.0, 1.0) * disputes[dof];
  return values;
}

/// The initial value at the middle of each cell, for a capacity that uses T().
Temperature middle_values(const Mesh& mesh, Sampler& initial) {
  std::vector<double> values;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    initial.enter_cell(cell);
    const double value = initial.unchecked(cell_moments(mesh, cell).centroid);
    // The centroid of a concave cell may lie outside it.
    values.push_back(std::isfinite(value) ? value : initial(mesh.points[mesh.cell_vertices[cell][0]]));
  }
  return [values = std::move(values)](Index cell, Index /*coupling*/, const Vec3& /*point*/) {
    return values[cell];
  };
}

}  // namespace

InitialValue initial_value(const Discretization& task, const DiscreteSpace& space, const Progress& progress) {
  const DofMap& dofs = task.dofs;
  const Mesh& mesh = dofs.mesh();
  Temperature first_guess;
  PerThread<CellInterpolator> workers(task, &first_guess);
  Sampler& initial = workers[0].initial;
  if (!initial.varies_inside() && !initial.uses_cell_arrays()) {
    const double value = initial({});
    return {space.constant(value), initial.seen};
  }

  if (workers[0].capacities_of_materials.depends_on_temperature()) first_guess = middle_values(mesh, initial);
  const std::vector<Index>& cells = dofs.ordered_cells();
  std::vector<std::size_t> starts{0};
  for (const Index cell : cells) starts.push_back(starts.back() + dofs.cell_dof_count(cell));
  std::vector<Opinion> opinions(starts.back());
  const double scale = rough_total(task.model, workers[0].capacities_of_materials, &initial);
  parallel_for(
      count(cells), heavy_grain,
      [&](Index i, int thread) {
        workers[thread].interpolate(cells[i], scale,
                                    std::span(opinions).subspan(starts[i], starts[i + 1] - starts[i]));
      },
      progress);
  if (initial.may_jump() || initial.uses_cell_arrays() || misses_heat(opinions, mesh.communicator())) {
    for (Opinion& opinion : opinions) opinion.value = opinion.corrected;
  }
  InitialValue result;
  result.dofs = agree(opinions, space.sharing, dofs.size());
  for (int thread = 0; thread < workers.size(); ++thread) result.range.add(workers[thread].initial.seen);
  return result;
}

}  // namespace vem
