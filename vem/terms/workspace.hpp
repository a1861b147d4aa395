#pragma once

#include <span>
#include <vector>
#include "vem/element/coupling_element.hpp"
#include "vem/element/joint_element.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/problem/integrator.hpp"
#include "vem/terms/local_operators.hpp"

namespace vem {

/// What the terms on one thread share: the present cell or face, and the forms that several of them need.
class Workspace {
 public:
  explicit Workspace(const Discretization& task);
  /// With other rules than those for data.
  Workspace(const Discretization& task, Integrator own_integrator);

  const Element& enter_cell(Index cell);
  /// A wall in a coupling lies midway: it has the mean of the two sides' u, and gives half of its heat to
  /// each.
  const Element& enter_wall(Index face);
  /// Its element's Π⁰ is the jump from the first face to the second.
  const Element& enter_coupling(Index coupling);
  /// The present item and element are then the joint's cell.
  const JointElement& enter_joint(Index which);

  /// The present cell, or face.
  [[nodiscard]] Index item() const { return item_; }
  [[nodiscard]] const Element& element() const { return *element_; }

  /// Adds the form (w u, v) to a sum, from the means of w m_i m_j, and returns the sums of its rows. It is
  /// lumped if the options say so.
  std::span<const double> add_mass(const Matrix& weighted, Matrix& sum);
  /// Adds the heat that a row, or for none the source, supplies, from the means of that times each m_i.
  void add_supply(const Matrix& moments, Index row, LocalOperators& local);
  /// Adds a loss w u, from the means of w m_i m_j.
  void add_loss(const Matrix& weighted, Index row, LocalOperators& local);
  /// Takes the means of w Π⁰v m_i from those of a residual.
  void subtract(Sampler& weight, std::span<const double> v, std::span<double> means);
  [[nodiscard]] bool is_lumped() const { return is_lumped_; }

  ElementBuilder builder;
  LocalForms forms;
  Integrator integrator;
  CouplingElement pair;
  JointElement joint;

 private:
  const Element& enter(Index item, const Element& element);

  const Mesh& mesh_;
  bool is_lumped_;
  Index item_ = none;
  const Element* element_ = nullptr;
  Matrix load_;
  Matrix mass_;
  std::vector<double> polynomial_;
};

}  // namespace vem
