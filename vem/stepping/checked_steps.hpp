#pragma once

#include <string>
#include <vector>
#include "vem/base/communicator.hpp"
#include "vem/problem/signals.hpp"
#include "vem/stepping/fixed_steps.hpp"
#include "vem/stepping/march.hpp"

namespace vem {

/// Fixed steps that warn when their error, or the heat that they miss, is above 5%. They do not judge the
/// first tenth of a run, since the first steps after a sudden start are that far off however short they are.
class CheckedSteps : public March {
 public:
  /// The twin is another evolution of the same problem, for a run with shorter steps. It and the signals must
  /// outlive this.
  CheckedSteps(Evolution& evolution, Evolution& twin, const std::vector<Signal>& signals,
               const Communicator& communicator, const SolveOptions& options, double end_time, double memory);

  const State& at(double time, const Progress& progress) override {
    return *(shown_ = &steps_.at(time, progress));
  }
  std::vector<std::string> doubts(const Progress& progress) override;
  [[nodiscard]] Range range_so_far() const override { return steps_.range_so_far(); }
  [[nodiscard]] double error() const override { return steps_.suspected_error(); }

 private:
  /// Steps the integral of a signal, as the scheme steps the heat.
  struct Meter {
    const Signal* signal;
    /// Its usual level, and the integral of its distance from that over the whole run.
    double level;
    double total;
    bool is_smooth;
    double exact = 0;
    double stepped = 0;
    double stepped_before = 0;
  };

  [[nodiscard]] double time_of(double step) const { return end_time_ * (step / count_); }
  void make_meters();
  /// Moves the meters on from the last step that was judged.
  std::string check_loads();
  std::string check_error(const Progress& progress);

  Evolution& evolution_;
  const std::vector<Signal>& signals_;
  Communicator communicator_;
  TimeScheme scheme_;
  double end_time_;
  int count_;
  FixedSteps steps_;
  FixedSteps finer_steps_;
  const State* shown_ = nullptr;
  std::vector<Meter> meters_;
  int judged_ = 0;
  bool has_warned_ = false;
};

}  // namespace vem
