#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include "vem/base/error.hpp"
#include "vem/base/progress.hpp"
#include "vem/base/range.hpp"
#include "vem/problem/moment.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// The DOFs at one time, and how they were found.
struct State {
  double time = 0;
  std::vector<double> u;
  HeatBalance balance;
  double residual = 0;
  /// The DOFs of ∂u/∂t.
  std::vector<double> rate;
  /// This rank's part of the heat that holds each fixed DOF.
  std::vector<double> reactions;
  /// Those for T() and radiation.
  int iterations = 0;
  /// Tells the results of those iterations apart. It is 0 for any other state.
  std::int64_t serial = 0;
  /// The heat in and out of the faces that no row matches.
  double unmatched_traffic = 0;
  /// The time steps that led to it.
  int steps = 0;
};

/// An implicit solve at one time, in which σ (u - history) stands for ∂u/∂t. Every time scheme here is a
/// sequence of these, and a steady problem is one with σ = 0.
struct Stage {
  double time = 0;
  double sigma = 0;
  History history;
  /// Where an iteration starts. If it is empty, that is the blend of the history.
  std::span<const double> guess;
};

/// The iteration of a stage has failed on all ranks, and a shorter step may succeed.
class NotConverged : public Error {
 public:
  using Error::Error;
};

/// All that a time scheme knows of a problem. All ranks must make the same calls.
class Evolution {
 public:
  Evolution() = default;
  Evolution(const Evolution&) = delete;
  Evolution& operator=(const Evolution&) = delete;
  virtual ~Evolution() = default;

  virtual State initial_state(const Progress& progress) = 0;
  virtual State solve(const Stage& stage, const Progress& progress) = 0;
  /// Overwrites the DOFs that are held with their data.
  virtual void hold(double time, std::span<double> u) = 0;
  /// What a stage would leave of the difference between its result and other states.
  virtual std::vector<double> damp(double sigma, const State& state, const History& others,
                                   const Progress& progress) = 0;
  /// Of the values that the DOFs show, on all ranks.
  [[nodiscard]] virtual Range range_of(std::span<const double> u) const = 0;
  /// The largest size of any DOF, on all ranks.
  [[nodiscard]] virtual double size_of(std::span<const double> v) const = 0;
  /// If so, a blend of states does not hold the blend of their heats.
  [[nodiscard]] virtual bool stores_latent_heat() const = 0;
  /// Roughly, on the rank with the most.
  [[nodiscard]] virtual double bytes_of_a_state() const = 0;
};

}  // namespace vem
