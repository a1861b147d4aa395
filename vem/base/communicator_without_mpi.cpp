#include <functional>
#include <span>
#include <string>
#include <vector>
#include "vem/base/communicator.hpp"
#include "vem/base/error.hpp"

namespace vem {

// A build without MPI has this file in place of communicator.cpp.

Communicator Communicator::from_handle(int /*handle*/) {
  fail("ParaVEM was built without MPI. Run on one rank.");
}

void Communicator::check() const {}

void Communicator::together(const std::function<void()>& work) const { work(); }

void Communicator::reduce(std::span<double> /*values*/, Reduction /*reduction*/) const {}

void Communicator::reduce(std::span<GlobalIndex> /*values*/, Reduction /*reduction*/) const {}

void Communicator::sum_on_node(std::span<int> /*values*/) const {}

GlobalIndex Communicator::sum_before(GlobalIndex /*value*/) const { return 0; }

std::string Communicator::first_text(const std::string& text) const { return text; }

void Communicator::exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                                  const std::function<void(int, std::span<const std::byte>)>& receive) const {
  receive(0, outgoing[0]);
}

}  // namespace vem
