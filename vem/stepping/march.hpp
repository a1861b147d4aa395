#pragma once

#include <string>
#include "vem/stepping/evolution.hpp"

namespace vem {

/// Gives the solution at any time, in any order. All ranks must make the same calls.
class March {
 public:
  March() = default;
  March(const March&) = delete;
  March& operator=(const March&) = delete;
  virtual ~March() = default;

  /// The state may be that of a time nearby. It lasts until the next call.
  virtual const State& at(double time, const Progress& progress) = 0;
  /// Warnings on the way to the state that at() gave last, each kind once.
  virtual std::vector<std::string> doubts(const Progress& progress) = 0;
  /// Of u on that way.
  [[nodiscard]] virtual Range range_so_far() const = 0;
  /// About the most that the steps have left in that state, in degrees.
  [[nodiscard]] virtual double error() const = 0;
};

}  // namespace vem
