#include "vem/mesh/partition.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <future>
#include <thread>

#include "tests/support/checks.hpp"

namespace vem::test {
namespace {

std::atomic<int> signals_seen = 0;

void count_signal(int /*number*/, siginfo_t* /*origin*/, void* /*context*/) { ++signals_seen; }

/// Partitions for long enough that SIGTERM, sent from another thread, arrives in the middle.
std::vector<Index> partition_through_sigterm(const Graph& graph, bool to_the_other_thread) {
  const auto sender = std::async(std::launch::async, [&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    return to_the_other_thread ? raise(SIGTERM) : kill(getpid(), SIGTERM);
  });
  return partition(graph, 8000, Partitioner::contiguous_k_way, 1);
}

TEST(Metis, SigtermEndsTheProcess) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const Graph graph{cell_neighbours(regular_mesh(2, 200))};
  for (const bool to_the_other_thread : {false, true})
    EXPECT_EXIT(partition_through_sigterm(graph, to_the_other_thread), testing::KilledBySignal(SIGTERM), "");
}

TEST(Metis, TheApplicationKeepsItsHandler) {
  const Graph graph{cell_neighbours(regular_mesh(2, 200))};
  struct sigaction action {};
  struct sigaction before {};
  action.sa_sigaction = count_signal;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGTERM, &action, &before);
  EXPECT_EQ(partition_through_sigterm(graph, false).size(), 200 * 200);
  raise(SIGTERM);
  raise(SIGTERM);
  sigaction(SIGTERM, &before, nullptr);
  EXPECT_EQ(signals_seen, 3);
}

TEST(Metis, ItsOwnErrorsAreThrown) {
  const Mesh mesh = regular_mesh(2, 300);
  std::vector<bool> barriers(mesh.face_count(), false);
  for (const Index face : mesh.cell_faces[0]) barriers[face] = true;
  const Graph in_two_pieces{cell_neighbours(mesh, barriers)};
  EXPECT_THAT(error_of([&] { partition(in_two_pieces, 4, Partitioner::contiguous_k_way, 1); }),
              HasSubstr("METIS could not"));
}

}  // namespace
}  // namespace vem::test
