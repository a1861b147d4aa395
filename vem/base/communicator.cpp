#include "vem/base/communicator.hpp"

#include <mpi.h>

#include <limits>

#include "vem/base/error.hpp"

namespace vem {
namespace {

/// A failure that every rank already knows of.
class SharedFailure : public Error {
 public:
  using Error::Error;
};

MPI_Op operation(Communicator::Reduction reduction) {
  if (reduction == Communicator::Reduction::sum) return MPI_SUM;
  return reduction == Communicator::Reduction::min ? MPI_MIN : MPI_MAX;
}

std::vector<int> starts_of(const std::vector<int>& sizes) {
  if (std::accumulate(sizes.begin(), sizes.end(), GlobalIndex{0}) > std::numeric_limits<int>::max()) {
    fail("The surface of one rank's piece is over 2 GB. Use more ranks.");
  }
  std::vector<int> starts(sizes.size() + 1, 0);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  return starts;
}

}  // namespace

Communicator Communicator::from_handle(int handle) {
  Communicator result;
  result.handle_ = handle;
  MPI_Comm_rank(MPI_Comm_f2c(handle), &result.rank_);
  MPI_Comm_size(MPI_Comm_f2c(handle), &result.size_);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_Comm_f2c(handle), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &result.ranks_on_node_);
  MPI_Comm_free(&node);
  return result;
}

std::optional<std::string> Communicator::lowest_offer(const std::optional<std::string>& offer) const {
  MPI_Comm comm = MPI_Comm_f2c(handle_);
  int source = offer ? rank_ : size_;
  MPI_Allreduce(MPI_IN_PLACE, &source, 1, MPI_INT, MPI_MIN, comm);
  if (source == size_) return std::nullopt;
  std::string text = offer.value_or("");
  int length = count(text);
  MPI_Bcast(&length, 1, MPI_INT, source, comm);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, source, comm);
  return text;
}

void Communicator::check() const {
  if (!distributed()) return;
  if (const auto failure = lowest_offer(std::nullopt)) throw SharedFailure(*failure);
}

void Communicator::together(const std::function<void()>& work) const {
  if (!distributed()) return work();
  std::optional<std::string> failure;
  try {
    work();
  } catch (const SharedFailure&) {
    throw;
  } catch (const std::bad_alloc&) {
    failure = message("Out of memory on rank ", rank_, ". Use more machines or a smaller mesh.");
  } catch (const std::exception& error) {
    failure = message(error.what(), " (On rank ", rank_, ".)");
  }
  // A failed rank meets the others here, while they are in the check() of their next collective.
  if (const auto first = lowest_offer(failure)) throw SharedFailure(*first);
}

void Communicator::reduce(std::span<double> values, Reduction reduction) const {
  if (!distributed()) return;
  check();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_DOUBLE, operation(reduction),
                MPI_Comm_f2c(handle_));
}

void Communicator::reduce(std::span<GlobalIndex> values, Reduction reduction) const {
  if (!distributed()) return;
  check();
  MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_INT64_T, operation(reduction),
                MPI_Comm_f2c(handle_));
}

GlobalIndex Communicator::sum_before(GlobalIndex value) const {
  if (!distributed()) return 0;
  check();
  GlobalIndex through = 0;
  MPI_Scan(&value, &through, 1, MPI_INT64_T, MPI_SUM, MPI_Comm_f2c(handle_));
  return through - value;
}

std::string Communicator::first_text(const std::string& text) const {
  if (!distributed()) return text;
  check();
  return lowest_offer(text.empty() ? std::nullopt : std::optional(text)).value_or("");
}

void Communicator::exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                                  const std::function<void(int, std::span<const std::byte>)>& receive) const {
  if (!distributed()) return receive(0, outgoing[0]);
  MPI_Comm comm = MPI_Comm_f2c(handle_);
  std::vector<int> sent_sizes;
  std::vector<std::byte> sent;
  for (const auto parcel : outgoing) {
    sent_sizes.push_back(
        static_cast<int>(std::min<std::size_t>(parcel.size(), std::numeric_limits<int>::max())));
    sent.insert(sent.end(), parcel.begin(), parcel.end());
  }
  const std::vector<int> sent_starts = starts_of(sent_sizes);
  std::vector<int> sizes(size_);
  check();
  MPI_Alltoall(sent_sizes.data(), 1, MPI_INT, sizes.data(), 1, MPI_INT, comm);
  const std::vector<int> starts = starts_of(sizes);
  std::vector<std::byte> received(starts.back());
  check();
  MPI_Alltoallv(sent.data(), sent_sizes.data(), sent_starts.data(), MPI_BYTE, received.data(), sizes.data(),
                starts.data(), MPI_BYTE, comm);
  for (int source = 0; source < size_; ++source) {
    receive(source, std::span(received).subspan(starts[source], sizes[source]));
  }
}

}  // namespace vem
