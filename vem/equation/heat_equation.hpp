#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>
#include "vem/equation/assembly.hpp"
#include "vem/equation/discrete_space.hpp"
#include "vem/equation/doubts.hpp"
#include "vem/equation/interpolation.hpp"
#include "vem/problem/signals.hpp"
#include "vem/stepping/evolution.hpp"
#include "vem/terms/irradiation.hpp"

namespace vem {

/// The operators and the held values of a problem in one space, at any time and for any T(). Only what
/// depends on those is assembled again. All ranks must make the same calls.
class HeatEquation {
 public:
  /// Its arguments must outlive it.
  HeatEquation(const DiscreteSpace& space, const Discretization& task, const Progress& progress);

  [[nodiscard]] const DiscreteSpace& space() const { return space_; }
  [[nodiscard]] const Discretization& task() const { return task_; }
  [[nodiscard]] bool is_nonlinear() const { return dependence_.on_temperature.any(); }
  [[nodiscard]] const Dependence& dependence() const { return dependence_; }
  [[nodiscard]] bool has_constant_matrices() const {
    return !is_nonlinear() && !dependence_.on_time.matrices;
  }

  /// Empty for a steady problem.
  [[nodiscard]] const std::vector<Signal>& signals() const { return signals_; }

  /// Takes the rows' values as they are now, and the sources too if so asked.
  void change_loads(bool has_new_source);
  /// The same for all data. The problem must be linear before and after.
  void change_coefficients();
  /// Makes T() stand for u, in a time step that has this history. Those DOFs must last until the next call.
  void follow(std::span<const double> u, const History& history = {});
  /// See Moment. They hold until the next follow().
  void hold_conductivities_back(std::vector<double> factors) { conductivity_factors_ = std::move(factors); }
  /// Marks a state as the one that T() now stands for, and asks whether it still is.
  void mark_as_followed(State& state) { state.serial = followed_ = ++last_serial_; }
  [[nodiscard]] bool follows(const State& state) const {
    return state.serial != 0 && state.serial == followed_;
  }
  /// This rank's part of M ∂u/∂t + K u - F for the u that it follows, with σ (u - h) for ∂u/∂t.
  [[nodiscard]] std::vector<double> residual(double sigma, std::span<const double> h) const;
  /// Brings the operators and the held values up to date.
  void move_to(double time, const Progress& progress);

  [[nodiscard]] Moment moment() const {
    return {time_,
            temperature_ ? &temperature_ : nullptr,
            u_,
            &history_,
            conductivity_factors_,
            irradiation_.get()};
  }
  [[nodiscard]] const Operators& operators() const { return operators_; }
  /// K + σM. A steady problem needs K once, so it gives that away.
  SparseMatrix matrix(double sigma);
  /// The DOFs that are held, and zero for the others.
  [[nodiscard]] const std::vector<double>& held_values() const { return held_values_; }
  /// Sets those of them whose values are given.
  void hold(double time, std::span<double> u);

  /// These count the changes of the matrices, and of the held values.
  [[nodiscard]] std::int64_t matrix_version() const { return matrix_version_; }
  [[nodiscard]] std::int64_t held_version() const { return held_version_; }
  /// Of all data so far.
  DataBounds bounds();

  Doubts doubts;
  double assembly_seconds = 0;

 private:
  void read_signals();
  /// Between switches, a switched load needs no assembly and a switched coefficient no factorisation.
  [[nodiscard]] Parts parts_that_differ(double from, double to) const;

  const DiscreteSpace& space_;
  Discretization task_;
  Assembler assembler_;
  Dependence dependence_;
  std::vector<Signal> signals_;
  DirichletData dirichlet_;
  Pattern pattern_;
  Operators operators_;
  std::vector<double> held_values_;
  double time_ = NAN;
  Temperature temperature_;
  /// Whether any term reads T() through that.
  bool needs_temperature_;
  std::unique_ptr<Irradiation> irradiation_;
  std::vector<double> u_;
  History history_;
  std::vector<double> conductivity_factors_;
  std::int64_t last_serial_ = 0;
  std::int64_t followed_ = 0;
  /// What must be assembled whatever the time.
  Parts outdated_{true, true, true};
  std::int64_t matrix_version_ = 0;
  std::int64_t held_version_ = 0;
};

}  // namespace vem
