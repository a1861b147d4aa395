#include "vem/base/abandonable.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <future>

namespace vem {
namespace {

TEST(Abandonable, AnAbortLeavesTheWorkBehindAndTheNextCallWaitsForIt) {
  std::promise<void> release;
  const auto has_ended = std::make_shared<std::atomic<bool>>(false);
  const auto work = [has_ended, released = release.get_future().share()] {
    released.wait();
    *has_ended = true;
  };
  EXPECT_THROW(run_abandonable(Progress([](double) { return false; }), work), Aborted);
  EXPECT_FALSE(*has_ended);
  release.set_value();
  EXPECT_TRUE(compute_abandonable({}, [has_ended] { return has_ended->load(); }));
}

TEST(Abandonable, PassesOnWhatTheWorkThrows) {
  EXPECT_THROW(run_abandonable({}, [] { fail("No."); }), Error);
}

}  // namespace
}  // namespace vem
