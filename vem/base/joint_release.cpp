#include "vem/base/joint_release.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace vem {
namespace {

struct Holding {
  std::function<void()> release;
  bool is_dropped = false;
};

/// By communicator and serial number. It is never destroyed, since a filter may outlive static objects.
std::map<std::pair<int, GlobalIndex>, Holding>& holdings() {
  static auto* const all = new std::map<std::pair<int, GlobalIndex>, Holding>;
  return *all;
}

GlobalIndex next_serial(const Communicator& communicator) {
  static GlobalIndex last = 0;
  return last = communicator.max(last) + 1;
}

}  // namespace

JointRelease::JointRelease(const Communicator& communicator, std::function<void()> release)
    : handle_(communicator.distributed() ? communicator.handle() : none), serial_(next_serial(communicator)) {
  holdings()[{handle_, serial_}].release = std::move(release);
}

JointRelease::~JointRelease() {
  const auto holding = holdings().find({handle_, serial_});
  holding->second.is_dropped = true;
  if (handle_ == none) holdings().extract(holding).mapped().release();
}

void release_dropped(const Communicator& communicator) {
  if (!communicator.distributed()) return;
  constexpr GlobalIndex no_more = std::numeric_limits<GlobalIndex>::max();
  for (GlobalIndex from = 0;;) {
    const auto end = holdings().upper_bound({communicator.handle(), no_more});
    const auto first = std::find_if(holdings().lower_bound({communicator.handle(), from}), end,
                                    [](const auto& holding) { return holding.second.is_dropped; });
    const GlobalIndex own = first == end ? no_more : first->first.second;
    from = communicator.max(own);
    if (from == no_more) return;
    if (!communicator.any(own != from)) holdings().extract(first).mapped().release();
  }
}

}  // namespace vem
