#include "vem/results/cell_residuals.hpp"

#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"
#include "vem/element/edge_worth.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/problem/conductivity.hpp"
#include "vem/terms/terms.hpp"

namespace vem {
namespace {

using Powers = std::array<double, polynomial_count(3, highest_order)>;

/// Returns how many there are.
int evaluate_monomials(const CellResiduals::Cell& cell, int dimension, int degree, const Vec3& point,
                       Powers& values) {
  const auto list = monomials(dimension, degree);
  const Vec3 ray = point - cell.origin;
  const std::array factors{dot(cell.duals[0], ray), dot(cell.duals[1], ray), dot(cell.duals[2], ray)};
  values[0] = 1;
  for (int j = 1; j < count(list); ++j)
    values[j] = values[list[j].lowered[list[j].last_axis]] * factors[list[j].last_axis];
  return count(list);
}

/// Over the directions within the cell. The axes of a simplex are skew, and would favour some.
double mean_conductivity(const Frame& frame, const LocalConductivity& k) {
  if (!k.is_tensor) return k.scalar;
  const Vec3 normal = frame.dimension == 2 ? normalized(cross(frame.tangents[0], frame.tangents[1])) : Vec3{};
  return (k.rows[0].x + k.rows[1].y + k.rows[2].z - dot(normal, k.times(normal))) / frame.dimension;
}

/// By determinants, since the axes of a simplex depend on how its corners are numbered.
double mean_resistance(const Element& element, const std::array<Vec3, 3>& duals, const LocalConductivity& k) {
  const Matrix& mass = element.projections->mass;
  std::array spreads{Vec3{}, Vec3{}, Vec3{0, 0, 1}};
  std::array conductances = spreads;
  for (int a = 0; a < element.frame.dimension; ++a) {
    const Vec3 flow = k.times(duals[a]);
    for (int b = 0; b <= a; ++b) {
      spreads[a][b] = spreads[b][a] = mass[a + 1][b + 1] - mass[a + 1][0] * mass[b + 1][0];
      conductances[a][b] = conductances[b][a] = dot(duals[b], flow);
    }
  }
  const auto determinant = [](const std::array<Vec3, 3>& rows) {
    return std::abs(dot(rows[0], cross(rows[1], rows[2])));
  };
  const double ratio = determinant(spreads) / determinant(conductances);
  return (element.frame.dimension == 2 ? std::sqrt(ratio) : std::cbrt(ratio)) / element.measure;
}

/// Examines cells on one thread.
class Examiner {
 public:
  Examiner(const Discretization& task, const Snapshot& snapshot, CellResiduals* result)
      : terms(task),
        task_(task),
        mesh_(task.dofs.mesh()),
        snapshot_(snapshot),
        result_(*result),
        work_(task,
              Integrator(mesh_, task.model.metric, [](int order) { return std::max(2, 2 * order - 1); })),
        conductivity_(task.model) {
    terms.set_moment(snapshot.moment);
    conductivity_.set_moment(snapshot.moment);
  }

  void examine(Index index) {
    const Element& element = work_.enter_cell(index);
    const LocalConductivity k = conductivity_.in_cell(index, element, work_.integrator);
    CellResiduals::Cell& cell = result_.cells[index];
    describe(index, element, k, cell);
    project_gradient(element, k, cell);
    if (task_.selection.natural_cells[index]) {
      project(element, snapshot_.u);
      std::copy(polynomial_.begin(), polynomial_.end(),
                result_.coefficients.begin() + cell.start + 3 * count(gradient_));
    }
    if (snapshot_.is_solved) cell.residual = residual(index, element, k);
  }

  Terms terms;

 private:
  void describe(Index index, const Element& element, const LocalConductivity& k, CellResiduals::Cell& cell) {
    const Frame& frame = element.frame;
    double spread = 0;

    cell.conductivity = mean_conductivity(frame, k);
    cell.has_plain_conductivity = !k.is_tensor && !conductivity_.varies_inside(index);
    for (int a = 0; a < frame.dimension; ++a) {
      cell.duals[a] = frame.scales[a] * frame.axes[a];
      spread += element.projections->mass[a + 1][a + 1] * squared_norm(frame.tangents[a]);
    }
    cell.origin = frame.origin;
    cell.radius = std::sqrt(spread);
    cell.resistance = mean_resistance(element, cell.duals, k);
    const auto faces = mesh_.cell_faces[index];
    local_.assign(faces.size(), 1);
    for (int i = 0; i < element.facet_count; ++i)
      local_[i] = element.facets[i].element.measure * extent(element, element.facets[i].outward_normal);
    const double scale = element.measure / std::accumulate(local_.begin(), local_.end(), 0.0);
    for (int i = 0; i < count(faces); ++i)
      result_.measures[faces[i]][mesh_.points_outward(faces[i], index) ? 0 : 1] = scale * local_[i];
  }

  void gather(const Element& element, std::span<const double> dofs) {
    local_.clear();
    for (const Index dof : element.dofs) local_.push_back(dofs[dof]);
  }

  void project(const Element& element, std::span<const double> dofs) {
    gather(element, dofs);
    polynomial_.resize(element.monomial_count());
    for (int i = 0; i < count(polynomial_); ++i)
      polynomial_[i] = std::transform_reduce(local_.begin(), local_.end(), element.projections->l2[i], 0.0);
  }

  void project_gradient(const Element& element, const LocalConductivity& k, CellResiduals::Cell& cell) {
    const Projections& known = *element.projections;
    const int size = known.gradient.rows() / element.frame.dimension;
    gather(element, snapshot_.u);
    gradient_.assign(size, {});
    for (int a = 0; a < element.frame.dimension; ++a) {
      for (int i = 0; i < size; ++i)
        gradient_[i] +=
            std::transform_reduce(local_.begin(), local_.end(), known.gradient[a * size + i], 0.0) *
            element.frame.axes[a];
    }
    for (const Vec3& part : gradient_) cell.energy += element.measure * dot(part, k.times(part));
    for (int i = polynomial_count(element.frame.dimension, element.order - 2);
         i < size && !result_.ripples.empty(); ++i) {
      for (int axis = 0; axis < 3; ++axis)
        result_.ripples[work_.item()][axis] += gradient_[i][axis] * gradient_[i];
    }
    // From the orthonormal polynomials to the monomials.
    for (int i = size - 1; i >= 0; --i) {
      for (int j = i + 1; j < size; ++j) gradient_[i] -= known.mass_factor[j][i] * gradient_[j];
      gradient_[i] = gradient_[i] / known.mass_factor[i][i];
      for (int axis = 0; axis < 3; ++axis)
        result_.coefficients[cell.start + 3 * i + axis] = gradient_[i][axis];
    }
  }

  /// Of K∇u, for a scalar K.
  double divergence_at(Index index, const Vec3& point, double laplacian) {
    const Vec3 gradient = result_.gradient(index, point);
    const double here = conductivity_.at(index, point).scalar;
    const double step = 1e-6 * result_.cells[index].radius / std::max(norm(gradient), 1e-100);
    const double slope = (conductivity_.at(index, point + step * gradient).scalar - here) / step;
    return here * laplacian + (std::isfinite(slope) ? slope : 0);
  }

  /// The same for a tensor.
  double divergence_at(Index index, const Frame& frame, const Vec3& point) {
    const auto flow = [&](const Vec3& place) {
      return conductivity_.at(index, place).times(result_.gradient(index, place));
    };
    constexpr double step = 1e-4;
    double sum = 0;
    for (int a = 0; a < frame.dimension; ++a) {
      sum += dot(result_.cells[index].duals[a],
                 flow(point + step * frame.tangents[a]) - flow(point - step * frame.tangents[a])) /
             (2 * step);
    }
    return std::isfinite(sum) ? sum : 0;
  }

  void add_divergence(Index index, const Element& element, const LocalConductivity& k) {
    const CellResiduals::Cell& cell = result_.cells[index];
    const auto list = monomials(mesh_.dimension, element.order - 1);
    polynomial_.assign(list.size(), 0);
    for (int j = 1; j < count(list); ++j) {
      for (int a = 0; a < mesh_.dimension; ++a) {
        if (list[j].lowered[a] != none)
          polynomial_[list[j].lowered[a]] += list[j].powers[a] * dot(cell.duals[a], k.times(gradient_[j]));
      }
    }
    const auto times = [&](const double* row) {
      return std::transform_reduce(polynomial_.begin(), polynomial_.end(), row, 0.0);
    };
    if (k.varying == nullptr || conductivity_.may_jump(index)) {
      for (int i = 0; i < count(means_); ++i) means_[i] += times(element.projections->mass[i]);
      return;
    }
    work_.integrator.for_each_simplex(
        element.order,
        [&](std::span<const Vec3> points, std::span<const double> weights, const Matrix& values) {
          for (int p = 0; p < count(points); ++p) {
            const double divergence = k.is_tensor
                                          ? divergence_at(index, element.frame, points[p])
                                          : divergence_at(index, points[p], times(values[p]) / k.scalar);
            for (int i = 0; i < count(means_); ++i)
              means_[i] += weights[p] / element.measure * divergence * values[p][i];
          }
        });
  }

  /// Curvature across a sliver makes a huge residual that its two sides absorb, so it must not count with the
  /// sliver's width.
  void confine_to_thickness(const Element& element, const std::array<Vec3, 3>& duals,
                            const LocalConductivity& k) {
    const Matrix& mass = element.projections->mass;
    std::array<Vec3, 3> conductances;
    for (int a = 0; a < mesh_.dimension; ++a) {
      for (int b = 0; b < mesh_.dimension; ++b)
        conductances[a][b] =
            dot(duals[a], k.times(duals[b])) / std::sqrt(mass[a + 1][a + 1] * mass[b + 1][b + 1]);
    }
    const double stiffest = principal_axes(conductances).values[0];
    for (int i = 0; i < stiffness_.rows(); ++i) {
      for (int j = 0; j <= i; ++j) stiffness_[i][j] += stiffest * mass[i + 1][j + 1];
    }
  }

  /// Its mean is left out, since the jumps on the faces balance that. The norm is taken over polynomials, so
  /// that each direction counts with its own extent.
  double residual(Index index, const Element& element, const LocalConductivity& k) {
    const auto is_even = [&](const auto& term) { return term->is_even(work_, snapshot_); };
    if (element.order <= 2 && k.varying == nullptr &&
        std::all_of(terms.in_cells.begin(), terms.in_cells.end(), is_even))
      return 0;
    const int degree = std::max(element.order - 1, 1);
    const auto list = monomials(mesh_.dimension, degree);
    const int size = count(list);
    const Matrix& mass = element.projections->mass;
    means_.assign(size, 0);
    for (const auto& term : terms.in_cells) term->add_heat(work_, snapshot_, means_);
    add_divergence(index, element, k);

    const auto& duals = result_.cells[index].duals;
    stiffness_.reset(size - 1, size - 1);
    for (int a = 0; a < mesh_.dimension; ++a) {
      for (int b = 0; b < mesh_.dimension; ++b) {
        const double metric = dot(duals[a], k.times(duals[b]));
        for (int i = 1; i < size; ++i) {
          for (int j = 1; j <= i && list[i].powers[a] > 0; ++j) {
            if (list[j].powers[b] > 0)
              stiffness_[i - 1][j - 1] += metric * list[i].powers[a] * list[j].powers[b] *
                                          mass[list[i].lowered[a]][list[j].lowered[b]];
          }
        }
      }
    }
    if (element.order > 2) confine_to_thickness(element, duals, k);
    cholesky(stiffness_);
    double sum = 0;
    for (int i = 1; i < size; ++i) {
      double value = means_[i] - means_[0] * mass[0][i];
      for (int j = 1; j < i; ++j) value -= stiffness_[i - 1][j - 1] * means_[j];
      means_[i] = value / stiffness_[i - 1][i - 1];
      sum += means_[i] * means_[i];
    }
    return element.measure * sum;
  }

  Discretization task_;
  const Mesh& mesh_;
  Snapshot snapshot_;
  CellResiduals& result_;
  Workspace work_;
  Conductivity conductivity_;
  std::vector<double> local_;
  std::vector<double> polynomial_;
  std::vector<Vec3> gradient_;
  /// Of the residual times each monomial.
  std::vector<double> means_;
  Matrix stiffness_;
};

}  // namespace

CellResiduals::CellResiduals(const Discretization& task, const Snapshot& snapshot, const Progress& progress)
    : dimension(task.dofs.mesh().dimension) {
  const Mesh& mesh = task.dofs.mesh();
  const Entities& entities = task.dofs.entities();
  assign_large(cells, mesh.cell_count());
  assign_large(measures, mesh.face_count());
  if (task.options.split_cells) ripples.resize(mesh.cell_count());
  EdgeWorth worth(mesh, entities.edges());
  std::int64_t size = 0;
  for (Index index = 0; index < mesh.cell_count(); ++index) {
    const int order = entities.order(dimension, index);
    int lowest = order;
    if (order > entities.lowest_order())
      lowest = static_cast<int>(
          governing_order(worth.of_cell(index), [&](Index edge) { return entities.order(1, edge); }));
    cells[index].start = size;
    cells[index].order = static_cast<std::int8_t>(order);
    cells[index].lowest_order = static_cast<std::int8_t>(lowest);
    size += 3 * polynomial_count(dimension, order - 1) +
            (task.selection.natural_cells[index] ? polynomial_count(dimension, order) : 0);
  }
  assign_large(coefficients, size);
  PerThread<Examiner> examiners(task, snapshot, this);
  for (std::size_t term = 0; term < examiners[0].terms.in_cells.size(); ++term) {
    const DataScale scale = examiners[0].terms.in_cells[term]->measure();
    for (int thread = 0; thread < examiners.size(); ++thread)
      examiners[thread].terms.in_cells[term]->scale = scale;
  }
  parallel_for(
      mesh.cell_count(), std::max(8, 8 * heavy_grain >> (entities.order() - 1)),
      [&](Index place, int thread) { examiners[thread].examine(task.dofs.ordered_cells()[place]); },
      progress);

  constexpr double ripple = 1e-7;
  noise = parallel_sum(mesh.cell_count(), [&](Index index) {
    const double height = ripple * snapshot.u[task.dofs.first(mesh.cell_vertices[index][0])];
    return cells[index].conductivity * height * height * (dimension == 3 ? cells[index].radius : 1);
  });
}

Vec3 CellResiduals::any_gradient(Index cell, const Vec3& point) const {
  const double* own = &coefficients[cells[cell].start];
  Vec3 sum{own[0], own[1], own[2]};

  Powers values;
  const int size = evaluate_monomials(cells[cell], dimension, cells[cell].order - 1, point, values);
  for (int i = 1; i < size; ++i) sum += values[i] * Vec3{own[3 * i], own[3 * i + 1], own[3 * i + 2]};
  return sum;
}

double CellResiduals::value(Index cell, const Vec3& point) const {
  Powers values;
  const int size = evaluate_monomials(cells[cell], dimension, cells[cell].order, point, values);
  const double* own =
      &coefficients[cells[cell].start + 3 * polynomial_count(dimension, cells[cell].order - 1)];
  return std::inner_product(own, own + size, values.begin(), 0.0);
}

}  // namespace vem
