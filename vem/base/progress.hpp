#pragma once

#include <functional>
#include <memory>

#include "vem/base/error.hpp"

namespace vem {

/// Where long work reports how far it is and learns that it should stop. Use it from the calling thread only.
class Progress {
 public:
  /// Takes the fraction done and returns false to abort.
  using Listener = std::function<bool(double)>;

  Progress() = default;
  explicit Progress(Listener listener) : listener_(std::make_shared<Listener>(std::move(listener))) {}

  /// The progress of a stage that runs from one fraction of this work to another.
  [[nodiscard]] Progress part(double from, double to) const {
    Progress stage = *this;
    stage.start_ = start_ + from * length_;
    stage.length_ = (to - from) * length_;
    return stage;
  }
  /// Throws Aborted if the listener asks to stop.
  void report(double fraction) const {
    if (listener_ && !(*listener_)(start_ + fraction * length_)) throw Aborted();
  }

  bool operator==(const Progress&) const = default;

 private:
  std::shared_ptr<Listener> listener_;
  double start_ = 0;
  double length_ = 1;
};

}  // namespace vem
