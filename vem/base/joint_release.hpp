#pragma once

#include <functional>

#include "vem/base/communicator.hpp"

namespace vem {

/// Owns something that the ranks can free only all at once. A destructor may run on one rank alone, as after
/// a failure there, so this one only puts the release off until release_dropped().
class JointRelease {
 public:
  /// Every rank must call this. `release` must not throw, and must own all that it uses.
  JointRelease(const Communicator& communicator, std::function<void()> release);
  ~JointRelease();
  JointRelease(const JointRelease&) = delete;
  JointRelease& operator=(const JointRelease&) = delete;

 private:
  int handle_;
  GlobalIndex serial_;
};

/// Frees what every rank has dropped. Every rank must call this, as the outermost together() does at its end.
void release_dropped(const Communicator& communicator);

}  // namespace vem
