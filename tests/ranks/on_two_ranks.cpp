// The parts of vem/base that need several ranks. pipeline.failing_ranks starts it on two.
#include <gtest/gtest.h>
#include <mpi.h>
#include <sched.h>
#include <sys/resource.h>

#include <memory>

#include "vem/base/error.hpp"
#include "vem/base/joint_release.hpp"
#include "vem/base/rank_share.hpp"
#include "vem/base/system_limits.hpp"

namespace vem {
namespace {

Communicator world() { return Communicator::from_handle(MPI_Comm_c2f(MPI_COMM_WORLD)); }

std::string failure_of(const Communicator& ranks, const std::function<void()>& work) {
  try {
    ranks.together(work);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(Ranks, RecoverFromInnerFailuresOnly) {
  const Communicator ranks = world();
  std::vector<std::string> recovered;
  const auto work = [&] {
    recovered.push_back(failure_of(ranks, [&] {
      if (ranks.rank() == 0) fail("Inner.");
    }));
    if (ranks.rank() == 1) fail("Outer.");
    recovered.push_back(failure_of(ranks, [&] { ranks.check(); }));
  };
  EXPECT_EQ(failure_of(ranks, work), "Outer. (On rank 1.)");
  EXPECT_EQ(recovered, std::vector<std::string>{"Inner. (On rank 0.)"});
}

TEST(Ranks, HearOfAnExceptionOfAnyType) {
  const Communicator ranks = world();
  const auto work = [&] {
    if (ranks.rank() == 1) throw 1;
  };
  EXPECT_EQ(failure_of(ranks, work), "A library failed on rank 1 without saying why.");
}

TEST(Ranks, ReleaseInOneOrderWhatAllHaveDropped) {
  const Communicator ranks = world();
  std::vector<int> released;
  std::array<std::unique_ptr<JointRelease>, 3> held;
  for (int i = 0; i < 3; ++i)
    held[i] = std::make_unique<JointRelease>(ranks, [&, i] { released.push_back(ranks.sum(i) / 2); });
  const auto work = [&] {
    if (ranks.rank() == 1) held[0].reset();
    held[1 + ranks.rank()].reset();
    held[2 - ranks.rank()].reset();
    if (ranks.rank() == 1) fail("Stop.");
  };
  EXPECT_EQ(failure_of(ranks, work), "Stop. (On rank 1.)");
  EXPECT_EQ(released, (std::vector{1, 2}));
  ranks.together([&] { held[0].reset(); });
  EXPECT_EQ(released, (std::vector{1, 2, 0}));
}

#ifdef OPEN_MPI
TEST(Ranks, SleepInTheWaitsOfOtherLibraries) {
  const auto times_asleep = [] {
    rusage usage{};
    getrusage(RUSAGE_THREAD, &usage);
    return usage.ru_nvcsw;
  };
  world().together([&] {
    const long wanted = times_asleep() + 10;
    int has_message = 0;
    for (int turn = 0; turn < 100000 && times_asleep() < wanted; ++turn)
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_message, MPI_STATUS_IGNORE);
    EXPECT_GE(times_asleep(), wanted);
  });
}
#endif

TEST(Ranks, ShareTheCoresThatTheyMayRunOn) {
  const Communicator ranks = world();
  cpu_set_t given;
  ASSERT_EQ(sched_getaffinity(0, sizeof given, &given), 0);
  EXPECT_EQ(cores_for_rank(ranks),
            std::max(1, static_cast<int>(std::min<double>(CPU_COUNT(&given), cpu_quota()) / 2)));
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  sched_setaffinity(0, sizeof one, &one);
  EXPECT_EQ(cores_for_rank(ranks), 1);
  sched_setaffinity(0, sizeof given, &given);
}

}  // namespace
}  // namespace vem

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
