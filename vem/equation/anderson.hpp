#pragma once

#include <deque>

#include <optional>
#include "vem/linear/dof_sharing.hpp"

namespace vem {

/// Anderson's acceleration of an iteration x ← G(x). All ranks must make the same calls.
class Anderson {
 public:
  explicit Anderson(const DofSharing& sharing) : sharing_(sharing) {}

  void record(std::span<const double> x, std::span<const double> image);
  /// The blend of the recorded images that promises the least change, or the last image if that blend would
  /// lead against the iteration. So it does not settle on a state that the iteration, and the heat, runs away
  /// from.
  [[nodiscard]] std::vector<double> next() const;

 private:
  /// G(x), and G(x) - x.
  struct Pair {
    std::vector<double> image;
    std::vector<double> change;
  };

  const DofSharing& sharing_;
  std::optional<Pair> last_;
  /// From each pair to the next, the newest first.
  std::deque<Pair> differences_;
};

}  // namespace vem
