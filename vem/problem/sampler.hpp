#pragma once

#include <optional>
#include "vem/base/range.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/problem/expression.hpp"
#include "vem/problem/group.hpp"
#include "vem/problem/moment.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// Evaluates one of the problem's expressions on the mesh, on one thread. Enter a cell or a face first. On a
/// curved face it takes points of the flat twin, and gives the expression their true places and normals.
class Sampler {
 public:
  enum class Scope {
    cell,
    /// Knows the normal too. Arrays are those of the boundary cell, and else of the cell behind the face. A
    /// volume's group holds on the faces of its cells.
    boundary,
    /// The same, but in a mesh with boundary cells a face without one has NaN in every cell array, so that
    /// the tag of a volume cannot pass for the tag of a surface. A volume's group holds on outer faces only.
    selection,
    /// As selection, but a volume's group holds on an inner face if it does on either side.
    contact,
  };
  enum class Sign { any, positive, not_negative };

  Sampler(const Mesh& mesh, const Problem& problem, std::string property, const std::string& text,
          Scope scope = Scope::cell, Sign sign = Sign::any);

  [[nodiscard]] bool depends_on_time() const;
  [[nodiscard]] bool depends_on_temperature() const { return depends_on_temperature_; }
  /// If not, it is the same throughout each cell or face.
  [[nodiscard]] bool varies_inside() const { return varies_inside_; }
  /// Groups and labels on points count as cell arrays.
  [[nodiscard]] bool uses_cell_arrays() const {
    return !cell_inputs_.empty() || !label_inputs_.empty() || uses_groups();
  }
  [[nodiscard]] bool uses_groups() const { return !groups_.empty(); }
  [[nodiscard]] bool uses_position() const;
  [[nodiscard]] bool uses_normal() const;
  [[nodiscard]] bool may_jump() const { return varies_inside_ && expression_.may_jump(); }
  [[nodiscard]] bool is_piecewise_in_temperature() const {
    return depends_on_temperature_ && (may_jump() || expression_.uses_tables());
  }
  [[nodiscard]] const std::string& property() const { return property_; }

  /// Whether it is NaN for want of a boundary cell on this face.
  [[nodiscard]] bool lacks_array() const { return lacks_array_; }

  void set_moment(const Moment& moment);
  void enter_cell(Index cell);
  /// `layer` picks among several boundary cells on the face, for arrays; groups are those of them all. One
  /// past the last gives the face as if it had none.
  void enter_face(Index face, int layer = 0);
  /// The same, seen from the face's second cell.
  void enter_back_of_face(Index face, int layer);
  /// The groups that hold on the present face, as bits, and a way to add those of a face across a gap.
  [[nodiscard]] std::uint64_t groups_held() const { return groups_held_; }
  void add_groups(std::uint64_t bits);
  /// Makes just the groups with one of these names hold, and returns whether there are any.
  bool take_groups_of(Index set);

  /// Takes point arrays from these vertices alone, until the next cell or face.
  void focus(std::span<const Index> vertices);
  /// In a cell, takes points as those of this face's twin, until the next cell. It may be null.
  void follow(const CurvedSimplex* bend) { bend_ = bend; }

  /// Finds which of its point arrays hold tags rather than a field, and returns whether any does. All ranks
  /// must call it.
  bool find_masks();
  /// Gives those arrays their values at one vertex, until the next cell or face.
  void take_masks_from(Index vertex);

  /// Throws if the value is not finite or has the wrong sign.
  double operator()(const Vec3& point);
  double unchecked(const Vec3& point);
  /// The checked values at many points. They last until the next call.
  std::span<const double> at_all(std::span<const Vec3> points);
  /// T() at a point of the cell or face.
  [[nodiscard]] double temperature(const Vec3& point) const;
  /// The unchecked value at the last point, had T() been this.
  double at_temperature(double temperature);
  /// The checked value at a point, had T() been this.
  double operator()(const Vec3& point, double temperature);
  /// It as a function of T(), and of t, at the last point.
  const Curve& over_temperature();
  Curve over_time();
  /// See Expression. It is at the last point.
  [[nodiscard]] std::vector<double> used_values() const { return expression_.used_values(); }
  /// Reads point arrays through their tracers from now on, if they have any.
  void trace_arrays();

  /// The checked values so far. Callers may empty it.
  Range seen;

 private:
  /// A component of an array that the expression uses. One on vertices is a linear fit, kept within their
  /// range.
  struct Input {
    std::size_t name;
    const NamedArray* array;
    int component;
    double mean = 0;
    Vec3 gradient;
    double low = 0;
    double high = 0;
    bool is_mask = false;
    NamedArray::Tracer tracer;
    std::function<double(const Vec3&)> trace;
  };

  std::vector<std::string> list_names(Scope scope);
  void find_labels(const std::string& text);
  void move_to(const Vec3& point);
  void set_normal(const Vec3& normal);
  double checked(double value, const Vec3& point);
  void enter_side(Index face, int layer, int side);

  const Mesh& mesh_;
  const Problem& problem_;
  std::string property_;
  Scope scope_;
  Sign sign_;
  std::vector<Input> cell_inputs_;
  std::vector<Input> vertex_inputs_;
  std::vector<Input> label_inputs_;
  Expression expression_;
  std::vector<Group> groups_;
  std::uint64_t groups_held_ = 0;
  bool varies_inside_ = false;
  bool lacks_array_ = false;
  bool depends_on_temperature_ = false;
  Index cell_ = 0;
  Index coupling_ = none;
  const CurvedSimplex* bend_ = nullptr;
  Vec3 flat_normal_;
  bool uses_normal_ = false;
  const Temperature* temperature_ = nullptr;
  LinearFit fit_;
  std::optional<Curve> over_temperature_;
  std::vector<double> many_;
};

}  // namespace vem
