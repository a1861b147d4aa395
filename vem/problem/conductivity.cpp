#include "vem/problem/conductivity.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/problem/typed_tensor.hpp"

namespace vem {
namespace {

/// 1 for a step, or for a ramp that is as good as one, and 0 for a law that samples can follow.
double steepness(const Enclosure& law) {
  if (law.jumps) return 1;
  return law.has_kinks && law.low > 0 ? std::clamp(std::log2(law.high / law.low) - 1, 0.0, 1.0) : 0;
}

}  // namespace

std::array<Vec3, 3> tensor_rows(int components, const std::function<double(int)>& component) {
  const auto& c = component;
  if (components == 2) return {Vec3{c(0), 0, 0}, Vec3{0, c(1), 0}, Vec3{}};
  if (components == 3) return {Vec3{c(0), 0, 0}, Vec3{0, c(1), 0}, Vec3{0, 0, c(2)}};
  if (components == 4) return {Vec3{c(0), c(1), 0}, Vec3{c(2), c(3), 0}, Vec3{}};
  if (components == 6) return {Vec3{c(0), c(3), c(5)}, Vec3{c(3), c(1), c(4)}, Vec3{c(5), c(4), c(2)}};
  return {Vec3{c(0), c(1), c(2)}, Vec3{c(3), c(4), c(5)}, Vec3{c(6), c(7), c(8)}};
}

Conductivity::Conductivity(const Model& model) : model_(model) {
  const Problem& problem = model.problem;
  add_law("Conductivity", problem.conductivity);
  for (Index row = 0; row < count(problem.materials); ++row) {
    const std::string& text = problem.materials[row].conductivity;
    places_.push_back(is_blank(text) ? 0 : count(laws_));
    if (!is_blank(text)) add_law(material_property(row, "conductivity"), text);
  }
}

void Conductivity::add_law(const std::string& property, const std::string& text) {
  Law& added = laws_.emplace_back();
  added.property = property;
  const std::string name = trimmed(text);
  for (const NamedArray& array : model_.problem.arrays) {
    if (array.components == 1 || (array.name != name && identifier(array.name) != name)) continue;
    if (array.on_vertices)
      fail(property, " names the point array ", name,
           ", but a tensor must be a cell array. Apply Point Data to Cell Data.");
    if (!is_tensor_size(array.components)) {
      fail(property, " names the array ", array.name, ", which has ", array.components,
           " components. A tensor has 3, 4, 6 or 9.");
    }

    added.tensor = &array;
    return;
  }
  const std::vector<std::string> entries = tensor_entries(property, text);
  if (entries.size() == 2 && model_.mesh.dimension == 3)
    fail(property, " has 2 entries, but the mesh is 3D. Write [kx, ky, kz].");
  for (int i = 0; i < count(entries); ++i) {
    added.entries.emplace_back(model_.mesh, model_.problem, property, entries[i], Sampler::Scope::cell,
                               i < model_.mesh.dimension ? Sampler::Sign::positive : Sampler::Sign::any);
  }
  if (!entries.empty()) return;
  added.scalar.emplace(model_.mesh, model_.problem, property, text, Sampler::Scope::cell,
                       Sampler::Sign::positive);
}

bool Conductivity::any(bool (Sampler::*holds)() const) const {
  return std::any_of(laws_.begin(), laws_.end(), [&](const Law& each) { return each.any(holds); });
}

bool Conductivity::Law::any(bool (Sampler::*holds)() const) const {
  return scalar ? std::invoke(holds, *scalar)
                : std::any_of(entries.begin(), entries.end(), std::mem_fn(holds));
}

void Conductivity::set_moment(const Moment& moment) {
  factors_ = moment.conductivity_factors;
  for (Law& each : laws_) {
    if (each.scalar) each.scalar->set_moment(moment);
    for (Sampler& entry : each.entries) entry.set_moment(moment);
  }
}

Range Conductivity::temperatures_in(Index cell, const Vec3& point) {
  Sampler& scalar = law(cell).scalar.value();
  scalar.enter_cell(cell);
  Range temperatures;
  if (!(scalar.unchecked(point) > 0)) return temperatures;
  for (const Index vertex : model_.mesh.cell_vertices[cell])
    temperatures.add(scalar.temperature(model_.mesh.points[vertex]));
  return temperatures;
}

double Conductivity::mean_over(Index cell, const Range& temperatures) {
  const Curve& curve = law(cell).scalar.value().over_temperature();
  const double mean = temperatures.width() > 0
                          ? curve.integral(temperatures.low, temperatures.high) / temperatures.width()
                          : curve(temperatures.low);
  return mean > 0 && std::isfinite(mean) ? mean : NAN;
}

double Conductivity::mean_of_steps(Index cell) {
  return may_step(cell) ? mean_over(cell, temperatures_in(cell, cell_moments(model_.mesh, cell).centroid))
                        : NAN;
}

LocalConductivity Conductivity::in_cell(Index cell, const Element& element, Integrator& integrator) {
  entered_ = cell;
  std::optional<Sampler>& scalar = law(cell).scalar;
  if (!scalar) return tensor_in_cell(cell, element, integrator);
  scalar->seen = {};
  if (may_step(cell)) {
    // By Kirchhoff's transform, the mean over a step passes the right heat through the cell. Unlike samples
    // at fixed points it changes continuously with u, without which the iteration may have no answer to find.
    const Range temperatures = temperatures_in(cell, element.frame.origin);
    double weight = temperatures.width() > 0
                        ? steepness(scalar->over_temperature().over(temperatures.low, temperatures.high))
                        : 0;
    const double mean = weight > 0 ? mean_over(cell, temperatures) : 0;
    if (std::isnan(mean)) weight = 0;
    const double factor = factors_.empty() ? 1 : factors_[cell];
    const auto blend = [&](const Vec3& point) {
      return factor * (weight == 1   ? mean
                       : weight == 0 ? (*scalar)(point)
                                     : std::lerp((*scalar)(point), mean, weight));
    };
    const Matrix& means = integrator.weighted_mass({blend, weight < 1}, element.order - 1, per_square());
    return {.scalar = means[0][0],
            .varying = scalar->seen.width() > 0 || !model_.metric.is_uniform() ? &means : nullptr};
  }
  const Matrix& means =
      integrator.weighted_mass(*scalar, varies_inside(cell) ? element.order - 1 : 0, per_square());
  return {.scalar = means[0][0],
          .varying = scalar->seen.width() > 0 || !model_.metric.is_uniform() ? &means : nullptr};
}

LocalConductivity Conductivity::times(double factor, Index cell, const Vec3& point) {
  Law& own = law(cell);
  const double weight = factor / model_.metric.length();
  if (std::exchange(entered_, cell) != cell) {
    if (own.scalar) own.scalar->enter_cell(cell);
    for (Sampler& entry : own.entries) entry.enter_cell(cell);
  }
  if (own.scalar) return {weight * own.scalar->unchecked(point)};
  const auto entry = [&](int i) {
    return weight * (own.tensor != nullptr ? own.tensor->value(cell, i) : own.entries[i].unchecked(point));
  };
  return {.is_tensor = true,
          .rows = tensor_rows(own.tensor != nullptr ? own.tensor->components : count(own.entries), entry)};
}

double Conductivity::jump() const {
  const std::optional<Sampler>& scalar = law(entered_).scalar;
  // A law that is given piece by piece in T() is no interface between materials.
  if (scalar && scalar->depends_on_temperature() && !scalar->uses_position()) return 1;
  return scalar && scalar->may_jump() ? scalar->seen.high / scalar->seen.low : 1;
}

LocalConductivity Conductivity::tensor_in_cell(Index cell, const Element& element, Integrator& integrator) {
  Law& own = law(cell);
  const bool varies = varies_inside(cell);
  const int degree = varies ? element.order - 1 : 0;
  LocalConductivity result;
  if (own.tensor != nullptr) {
    result = checked_tensor(cell, element.frame, tensor_rows(own.tensor->components, [&](int i) {
                              return own.tensor->value(cell, i);
                            }));
    if (!varies) {
      for (Vec3& row : result.rows)
        row = per_square() * model_.metric.cell_weight(element.frame.origin) * row;
      return result;
    }
  }
  for (int i = 0; i < count(entry_means_); ++i) {
    const double given = result.rows[tensor_places[i][0]][tensor_places[i][1]];
    if (i < count(own.entries)) {
      entry_means_[i] = integrator.weighted_mass(own.entries[i], degree, per_square());
    } else if (given != 0) {
      entry_means_[i] = integrator.weighted_mass({[given](const Vec3& /*point*/) { return given; }, false},
                                                 degree, per_square());
    } else {
      entry_means_[i].reset(0, 0);
    }
  }
  result = checked_tensor(cell, element.frame, tensor_rows(6, [&](int i) {
                            return entry_means_[i].rows() > 0 ? entry_means_[i][0][0] : 0;
                          }));
  if (varies) result.varying = entry_means_.data();
  return result;
}

LocalConductivity Conductivity::checked_tensor(Index cell, const Frame& frame,
                                               const std::array<Vec3, 3>& rows) const {
  const NamedArray* tensor = law(cell).tensor;
  const double size = norm(rows[0]) + norm(rows[1]) + norm(rows[2]);
  const auto refuse = [&](std::string_view fault) {
    if (tensor == nullptr)
      fail(law(cell).property, " is ", fault, " in cell ", model_.problem.label(cell),
           ". Its entries are kxx, kyy, kzz, kxy, kyz and kxz.");
    fail(law(cell).property, ", the array ", tensor->name, ", is ", fault, " in cell ",
         model_.problem.label(cell), ". Correct the array.");
  };
  if (!std::isfinite(size)) refuse("NaN or infinite");
  // Leaves room for a symmetric tensor that was rotated in Float32.
  constexpr double greatest_asymmetry = 1e-5;
  if (norm({rows[0].y - rows[1].x, rows[0].z - rows[2].x, rows[1].z - rows[2].y}) > greatest_asymmetry * size)
    refuse("not symmetric");

  LocalConductivity result{.is_tensor = true};
  for (int i = 0; i < 3; ++i) result.rows[i] = 0.5 * (rows[i] + Vec3{rows[0][i], rows[1][i], rows[2][i]});
  // In 2D only its part in the cell's plane counts.
  std::array axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  if (frame.dimension == 2) {
    const Vec3 normal = normalized(cross(frame.tangents[0], frame.tangents[1]));
    axes = {perpendicular(normal), cross(normal, perpendicular(normal))};
  }
  std::array<Vec3, 3> rest;
  for (int a = 0; a < frame.dimension; ++a) {
    for (int b = 0; b < frame.dimension; ++b) rest[a][b] = dot(axes[a], result.times(axes[b]));
  }
  // Elimination leaves positive pivots only in a positive definite matrix.
  for (int a = 0; a < frame.dimension; ++a) {
    if (rest[a][a] <= 8 * std::numeric_limits<double>::epsilon() * size) refuse("not positive definite");
    for (int i = a + 1; i < frame.dimension; ++i) rest[i] -= rest[i][a] / rest[a][a] * rest[a];
  }
  return result;
}

}  // namespace vem
