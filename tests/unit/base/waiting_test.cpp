#include "vem/base/waiting.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <cmath>

#include "vem/base/error.hpp"

namespace vem {
namespace {

long times_asleep() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

TEST(Waiting, GivesUpTheCore) {
  const long wanted = times_asleep() + 10;
  int questions = 0;
  sleep_until([&] { return times_asleep() >= wanted || ++questions == 1000000; });
  EXPECT_GE(times_asleep(), wanted);
}

TEST(Waiting, HasAnEndOnlyAfterAFailureInsideAnotherLibrary) {
  { const ForeignMeetings left_in_order; }
  EXPECT_EQ(ForeignMeetings::take_patience(), HUGE_VAL);
  const auto work = [] {
    const ForeignMeetings meetings;
    fail("Stop.");
  };
  EXPECT_THROW(work(), Error);
  EXPECT_EQ(ForeignMeetings::take_patience(), 300);
  EXPECT_EQ(ForeignMeetings::take_patience(), HUGE_VAL);
}

}  // namespace
}  // namespace vem
