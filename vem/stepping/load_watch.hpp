#pragma once

#include <optional>
#include <vector>
#include "vem/base/communicator.hpp"
#include "vem/problem/signals.hpp"

namespace vem {

/// Looks ahead at the loads, since an error estimate cannot see a pulse that falls between its samples. All
/// ranks must make the same calls.
class LoadWatch {
 public:
  LoadWatch(const std::vector<Signal>& signals, const Communicator& communicator, double end_time,
            double tolerance);

  /// Whether any load changes with time, on any rank.
  [[nodiscard]] bool has_any() const { return has_any_; }

  struct Verdict {
    /// Where the step must end instead, just before a jump or at a kink.
    std::optional<double> stop;
    /// Whether it must be shorter, to follow a load that is smooth.
    bool is_too_long = false;
  };
  /// On an SdirkStep from one time to another.
  [[nodiscard]] Verdict judge(double from, double to) const;
  /// The time just before the next jump, if there is one.
  [[nodiscard]] std::optional<double> next_jump(double from, double to) const;

 private:
  struct Watched {
    Curve curve;
    /// The error in its mean over a step that does no harm.
    double slack;
  };

  [[nodiscard]] static std::optional<double> first_jump(const Watched& load, double from, double to);
  [[nodiscard]] static bool is_followed(const Watched& load, double from, double to);

  Communicator communicator_;
  std::vector<Watched> loads_;
  bool has_any_;
};

/// Times closer than this are one.
inline double just_after(double time) { return time + 1e-13 * time + 1e-200; }

/// The mean distance of a curve from its usual level, which is the lower or the upper end of its range.
double mean_swing(const Curve& curve, double end_time);

}  // namespace vem
