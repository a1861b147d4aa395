#include "vem/base/threads.hpp"

#include <gtest/gtest.h>
#include <vtkSMPTools.h>

namespace vem {
namespace {

TEST(Threads, VisitEachItemOnceAndLeaveTheApplicationsBackendAlone) {
  const std::string backend = vtkSMPTools::GetBackend();
  std::vector<int> visits(10007, 0);
  parallel_for(count(visits), 16,
               [&](Index item, int thread) { visits[item] += thread < thread_count() ? 1 : 2; });
  EXPECT_EQ(visits, std::vector<int>(visits.size(), 1));
  EXPECT_EQ(backend, vtkSMPTools::GetBackend());
}

TEST(Threads, RethrowTheFailureOfTheLowestItem) {
  try {
    parallel_for(1000, 1, [](Index item, int /*thread*/) {
      if (item >= 300) fail("item ", item);
    });
    FAIL() << "nothing was thrown";
  } catch (const Error& error) {
    EXPECT_STREQ(error.what(), "item 300");
  }
}

TEST(Threads, StopWhenTheListenerSaysSo) {
  const Progress progress([](double /*fraction*/) { return false; });
  EXPECT_THROW(parallel_for(
                   10, 1, [](Index, int) {}, progress),
               Aborted);
}

}  // namespace
}  // namespace vem
