#include "vem/problem/sampler.hpp"

#include <algorithm>

#include "vem/problem/point_labels.hpp"

namespace vem {
namespace {

// The places of the names that come before the arrays: x, y, z, t and, on the boundary, nx, ny, nz.
constexpr std::size_t time_name = 3;
constexpr std::size_t first_normal_name = 4;
constexpr std::size_t most_group_bits = 64;

}  // namespace

Sampler::Sampler(const Mesh& mesh, const Problem& problem, std::string property, const std::string& text,
                 Scope scope, Sign sign)
    : mesh_(mesh),
      problem_(problem),
      property_(std::move(property)),
      scope_(scope),
      sign_(sign),
      expression_(property_, text, list_names(scope), problem.tables) {
  for (auto* inputs : {&cell_inputs_, &vertex_inputs_}) {
    std::erase_if(*inputs, [&](const Input& input) { return !expression_.uses(input.name); });
  }
  if (scope == Scope::cell || scope == Scope::boundary) find_labels(text);
  for (const GroupPattern& pattern : expression_.groups())
    groups_.emplace_back(mesh, problem.groups, pattern, property_);
  depends_on_temperature_ = expression_.uses_temperature();
  uses_normal_ = uses_normal();
  varies_inside_ = uses_position() || !vertex_inputs_.empty() || depends_on_temperature_ ||
                   (uses_normal_ && mesh.bends.degree > 1);
}

std::vector<std::string> Sampler::list_names(Scope scope) {
  std::vector<std::string> names{"x", "y", "z", "t"};
  if (scope != Scope::cell) names.insert(names.end(), {"nx", "ny", "nz"});
  for (const NamedArray& array : problem_.arrays) {
    for (int component = 0; component < array.components; ++component) {
      (array.on_vertices ? vertex_inputs_ : cell_inputs_).push_back({names.size(), &array, component});
      names.push_back(array.component_name(component));
    }
  }
  return names;
}

void Sampler::find_labels(const std::string& text) {
  std::erase_if(vertex_inputs_, [&](const Input& input) {
    const auto kept =
        std::find_if(problem_.arrays.begin(), problem_.arrays.end(), [&](const NamedArray& array) {
          return scope_ == Scope::cell && !array.on_vertices &&
                 array.name == name_of_cell_labels(input.array->name);
        });
    if (!is_used_as_labels(*input.array, text)) return false;
    if (kept == problem_.arrays.end()) {
      label_inputs_.push_back(input);
    } else {
      cell_inputs_.push_back({input.name, &*kept, 0});
    }
    return true;
  });
}

bool Sampler::depends_on_time() const { return expression_.uses(time_name); }

bool Sampler::uses_position() const {
  return expression_.uses(0) || expression_.uses(1) || expression_.uses(2);
}

bool Sampler::uses_normal() const {
  return scope_ != Scope::cell &&
         (expression_.uses(first_normal_name) || expression_.uses(first_normal_name + 1) ||
          expression_.uses(first_normal_name + 2));
}

bool Sampler::find_masks() {
  const Communicator& communicator = mesh_.communicator();
  bool any = false;
  for (Input& input : vertex_inputs_) {
    Range range;
    bool has_fractions = false;
    bool has_third_value = false;
    for (Index vertex = 0; vertex < mesh_.vertex_count(); ++vertex)
      range.add(input.array->value(vertex, input.component));
    range = {communicator.min(range.low), communicator.max(range.high)};
    for (Index vertex = 0; vertex < mesh_.vertex_count(); ++vertex) {
      const double value = input.array->value(vertex, input.component);
      has_fractions |= std::abs(value - std::round(value)) > 0;
      has_third_value |= value > range.low && value < range.high;
    }
    input.is_mask = !communicator.any(has_fractions) || !communicator.any(has_third_value);
    any |= input.is_mask;
  }
  return any;
}

void Sampler::take_masks_from(Index vertex) {
  for (Input& input : vertex_inputs_) {
    if (!input.is_mask) continue;
    input.mean = input.low = input.high = input.array->value(vertex, input.component);
    input.gradient = {};
  }
}

void Sampler::set_moment(const Moment& moment) {
  expression_[time_name] = moment.time;
  temperature_ = moment.temperature;
}

void Sampler::enter_cell(Index cell) {
  cell_ = cell;
  coupling_ = none;
  bend_ = nullptr;
  for (const Input& input : cell_inputs_) expression_[input.name] = input.array->value(cell, input.component);
  for (std::size_t i = 0; i < groups_.size(); ++i) expression_.set_group(i, groups_[i].holds_in_cell(cell));
  focus(mesh_.cell_vertices[cell]);
}

void Sampler::enter_face(Index face, int layer) { enter_side(face, layer, 0); }

void Sampler::enter_back_of_face(Index face, int layer) { enter_side(face, layer, 1); }

void Sampler::enter_side(Index face, int layer, int side) {
  cell_ = mesh_.face_cells[face][side];
  coupling_ = mesh_.coupling_of(face);
  lacks_array_ = false;
  groups_held_ = 0;
  const bool selects = scope_ == Scope::selection || scope_ == Scope::contact;
  for (const Input& input : cell_inputs_) {
    const NamedArray& array = *input.array;
    const bool is_tagged = array.face_value && layer < problem_.face_layers(face);
    double value = is_tagged ? array.face_value(face, layer, input.component) : NAN;
    if (std::isnan(value) && (!selects || !array.face_value)) value = array.value(cell_, input.component);
    lacks_array_ |= std::isnan(value);
    expression_[input.name] = value;
  }
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const Group& group = groups_[i];
    const bool sees_tags = layer == 0 || layer < problem_.face_layers(face);
    const bool sees_volumes = scope_ != Scope::selection || mesh_.is_boundary(face);
    const bool holds =
        (sees_tags && group.tags(face)) ||
        (sees_volumes && (scope_ == Scope::contact ? group.holds_beside(face) : group.holds_as_skin(face))) ||
        group.holds_at_corners(face);
    expression_.set_group(i, holds);
    groups_held_ |= holds && i < most_group_bits ? std::uint64_t{1} << i : 0;
  }
  bend_ = mesh_.bend(face);
  flat_normal_ = (side == 0 ? 1.0 : -1.0) * normalized(face_vector(mesh_, face));
  set_normal(flat_normal_);
  focus(mesh_.face_vertices[face]);
}

void Sampler::add_groups(std::uint64_t bits) {
  if (groups_.size() > most_group_bits)
    fail(property_, " names over ", most_group_bits,
         " groups, which is too many to join across a gap. Use a * in the names, or several rows.");
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    if ((bits >> i & 1) != 0) expression_.set_group(i, true);
  }
}

bool Sampler::take_groups_of(Index set) {
  for (std::size_t i = 0; i < groups_.size(); ++i) expression_.set_group(i, groups_[i].has(set));
  return std::any_of(groups_.begin(), groups_.end(), [&](const Group& group) { return group.has(set); });
}

void Sampler::set_normal(const Vec3& normal) {
  // Rounding must not keep "nx == 1" or "nz > 0" from meaning what it says.
  constexpr double least_component = 1e-12;
  for (int axis = 0; axis < 3; ++axis) {
    const double whole = std::round(normal[axis]);
    expression_[first_normal_name + axis] =
        std::abs(normal[axis] - whole) < least_component ? whole : normal[axis];
  }
}

void Sampler::focus(std::span<const Index> vertices) {
  for (const Input& input : label_inputs_)
    expression_[input.name] =
        label_of(mesh_.points, vertices, [&](Index vertex) { return input.array->value(vertex, 0); });
  if (vertex_inputs_.empty()) return;
  fit_.reset(mesh_.points, vertices);
  for (Input& input : vertex_inputs_) {
    if (input.tracer) {
      std::vector<Vec3> corners;
      for (const Index vertex : vertices) corners.push_back(mesh_.points[vertex]);
      input.trace = input.tracer(cell_, corners);
      continue;
    }
    const NamedArray& array = *input.array;
    const auto value_at = [&](Index vertex) {
      return array.corner_value ? array.corner_value(cell_, vertex, input.component)
                                : array.value(vertex, input.component);
    };
    const double first = value_at(vertices[0]);
    input.mean = input.low = input.high = first;
    input.gradient = {};
    for (Index i = 1; i < count(vertices); ++i) {
      const double value = value_at(vertices[i]);
      input.mean += (value - first) / count(vertices);
      input.gradient += (value - first) * fit_.slope(i);
      input.low = std::min(input.low, value);
      input.high = std::max(input.high, value);
    }
  }
}

void Sampler::trace_arrays() {
  for (Input& input : vertex_inputs_) {
    if (input.array->make_tracer) input.tracer = input.array->make_tracer();
  }
}

void Sampler::move_to(const Vec3& point) {
  const Vec3 place = bend_ == nullptr ? point : bend_->moved(point);
  expression_[0] = place.x;
  expression_[1] = place.y;
  expression_[2] = place.z;
  if (bend_ != nullptr && uses_normal_) {
    const Vec3 vector = bend_->stretched_normal(bend_->jet(bend_->shares_of(point)), flat_normal_);
    const double along = dot(vector, flat_normal_);
    set_normal(along == 0 ? flat_normal_ : vector / std::copysign(norm(vector), along));
  }
  for (const Input& input : vertex_inputs_) {
    expression_[input.name] =
        input.trace
            ? input.trace(point)
            : std::clamp(input.mean + dot(input.gradient, point - fit_.centre()), input.low, input.high);
  }
}

double Sampler::unchecked(const Vec3& point) {
  move_to(point);
  if (depends_on_temperature_) expression_.temperature() = temperature(point);
  return expression_.evaluate();
}

std::span<const double> Sampler::at_all(std::span<const Vec3> points) {
  if (bend_ == nullptr && vertex_inputs_.empty() && !depends_on_temperature_) {
    const std::span<const double> values = expression_.evaluate(points);
    Range range;
    double sum = 0;
    for (const double value : values) {
      range.add(value);
      sum += value;
    }
    if (!values.empty() && std::isfinite(sum) && (sign_ == Sign::any || range.low > 0)) {
      seen.add(range);
      return values;
    }
  }
  many_.clear();
  for (const Vec3& point : points) many_.push_back((*this)(point));
  return many_;
}

double Sampler::temperature(const Vec3& point) const {
  if (temperature_ == nullptr) fail(property_, " uses T(), but is needed before the temperature is known.");
  return (*temperature_)(cell_, coupling_,
                         bend_ == nullptr || coupling_ != none ? point : bend_->moved(point));
}

double Sampler::at_temperature(double temperature) {
  expression_.temperature() = temperature;
  return expression_.evaluate();
}

const Curve& Sampler::over_temperature() {
  if (!over_temperature_) over_temperature_ = expression_.curve_of_temperature();
  return *over_temperature_;
}

Curve Sampler::over_time() { return expression_.curve_of(time_name); }

double Sampler::operator()(const Vec3& point) { return checked(unchecked(point), point); }

double Sampler::operator()(const Vec3& point, double temperature) {
  move_to(point);
  return checked(at_temperature(temperature), point);
}

double Sampler::checked(double value, const Vec3& point) {
  const bool has_wrong_sign =
      (sign_ == Sign::positive && value <= 0) || (sign_ == Sign::not_negative && value < 0);
  seen.add(value);
  if (std::isfinite(value) && !has_wrong_sign) return value;
  const std::string place =
      message(" at ", point, depends_on_time() ? message(" and t = ", expression_[time_name]) : "",
              depends_on_temperature_ ? message(" and T() = ", expression_.temperature()) : "", ", in cell ",
              problem_.label(cell_), ". ");
  if (!std::isfinite(value)) {
    fail(property_, " gives ", std::isnan(value) ? "NaN" : "an infinite value, which is not finite,", place,
         "Look for a division by zero, a root or logarithm of a negative number, or NaN in an array.");
  }
  fail(property_, " is ", value, place,
       sign_ == Sign::positive ? "It must be positive." : "It must not be negative.");
}

}  // namespace vem
