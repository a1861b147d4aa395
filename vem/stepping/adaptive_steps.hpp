#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>
#include "vem/stepping/load_watch.hpp"
#include "vem/stepping/march.hpp"
#include "vem/stepping/sdirk_step.hpp"

namespace vem {

/// Steps of its own choosing, which keep the error below a share of the range of u. They do not depend on the
/// times that are asked for, so neither do the answers.
class AdaptiveSteps : public March {
 public:
  /// The signals must outlive it. It saves as many steps as fit in `memory` bytes, but at least eight.
  AdaptiveSteps(Evolution& evolution, LoadWatch loads, double end_time, double tolerance, double memory);

  const State& at(double time, const Progress& progress) override;
  std::vector<std::string> doubts(const Progress& /*progress*/) override {
    return std::exchange(warnings_, {});
  }
  [[nodiscard]] Range range_so_far() const override { return now_.pace.seen; }
  [[nodiscard]] double error() const override { return tolerance_ * range_so_far().width(); }

 private:
  /// All that the next step depends on.
  struct Pace {
    /// Of u in all steps so far, and in the fair ones among those that were tried.
    Range seen;
    /// The longest step that should meet the tolerance: now, and as found after the last jump of a load.
    double allowed = 0;
    double allowed_after_jump = HUGE_VAL;
    double last_length = 0;
    int steps_of_that_length = 0;
    int forced_steps = 0;
    /// Whether it is at the start, or at a jump or a kink of a load.
    bool is_at_event = true;
    bool is_at_jump = false;
  };
  struct Position {
    State state;
    Pace pace;
  };

  [[nodiscard]] double rung_below(const Pace& pace) const;
  /// Where the next step should end, and whether that is at an event. It may lower what is allowed.
  std::pair<double, bool> plan(double time, double limit, Pace& pace) const;
  /// Takes one step that meets the tolerance, up to the limit at most.
  std::unique_ptr<SdirkStep> advance(Position& position, double limit, const Progress& progress);
  /// The range of u that steps reach from a state, if they follow the loads alone, for as long as it doubles.
  Range scout(State state, Pace pace, const Progress& progress);
  void save();
  State within_last_step(double time, const Progress& progress);

  Evolution& evolution_;
  LoadWatch loads_;
  double end_time_;
  double tolerance_;
  std::size_t most_saved_;
  int steps_between_saves_ = 1;
  /// By time.
  std::map<double, Position> saved_;
  Position now_;
  /// The step that led there, and where it began if that was at an event.
  std::unique_ptr<SdirkStep> last_step_;
  std::unique_ptr<Position> last_event_;
  State shown_;
  std::vector<std::string> warnings_;
  bool has_warned_ = false;
};

}  // namespace vem
