#include "vem/base/rank_share.hpp"

#include <sched.h>

#include <algorithm>
#include <array>

#include "vem/base/system_limits.hpp"
#include "vem/base/threads.hpp"

namespace vem {

double memory_for_rank(int ranks_on_node) {
  return std::min(shared_memory_room() / ranks_on_node, own_memory_room());
}

int cores_for_rank(const Communicator& communicator) {
  if (!communicator.distributed()) return thread_count();
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) CPU_ZERO(&own);
  std::array<int, CPU_SETSIZE> users{};
  for (int core = 0; core < CPU_SETSIZE; ++core) users[core] = CPU_ISSET(core, &own) ? 1 : 0;
  communicator.sum_on_node(users);
  double cores = 0;
  for (int core = 0; core < CPU_SETSIZE; ++core) cores += CPU_ISSET(core, &own) ? 1.0 / users[core] : 0;
  constexpr double rounding = 1e-6;
  return std::max(1,
                  static_cast<int>(std::min(cores, cpu_quota() / communicator.ranks_on_node()) + rounding));
}

}  // namespace vem
