#pragma once

#include <functional>
#include <memory>

#include "vem/base/progress.hpp"

namespace vem {

/// Runs a library call that cannot be interrupted, and meanwhile keeps reporting from this thread. An abort
/// takes effect at once and leaves the call to finish unseen, so `work` must own all that it uses. The next
/// such call waits for it.
void run_abandonable(const Progress& progress, std::function<void()> work);

/// The same for a call that has a result.
template <class Work>
auto compute_abandonable(const Progress& progress, Work work) {
  const auto result = std::make_shared<decltype(work())>();
  run_abandonable(progress, [result, own = std::move(work)] { *result = own(); });
  return std::move(*result);
}

}  // namespace vem
