#include "vem/base/communicator.hpp"

#include <mpi.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <limits>

#include "vem/base/error.hpp"
#include "vem/base/joint_release.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/base/waiting.hpp"

namespace vem {
namespace {

/// A failure that every rank already knows of.
class SharedFailure : public Error {
 public:
  using Error::Error;
};

/// A failure in an outer together(), which its rank has left. It is no Error, so that code which recovers
/// from those of an inner one lets it pass.
class OuterFailure : public std::runtime_error {
 public:
  OuterFailure(const std::string& text, int its_depth) : std::runtime_error(text), depth(its_depth) {}
  int depth;
};

/// How many calls of together() are running.
thread_local int together_depth = 0;

struct Offer {
  std::string text;
  int depth;
};

void wait_for(
    MPI_Request& request, const std::function<void()>& meanwhile = [] {}) {
  sleep_until([&] {
    int is_done = 0;
    MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
    if (is_done == 0) meanwhile();
    return is_done != 0;
  });
}

/// Where the ranks meet. Returns the text from the least depth, and there from the lowest rank.
std::optional<Offer> meet(const Communicator& ranks, const std::optional<std::string>& own) {
  MPI_Comm comm = MPI_Comm_f2c(ranks.handle());
  constexpr int no_offer = std::numeric_limits<int>::max();
  std::array least{own ? together_depth : no_offer, ranks.rank()};
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, least.data(), 1, MPI_2INT, MPI_MINLOC, comm, &request);
  const double patience = ForeignMeetings::take_patience();
  wait_for(request, [&, clock = Stopwatch()] {
    if (!own || clock.seconds() < patience) return;
    // MPI cannot call a rank back from another library's collective, and a job that hangs costs its whole
    // time.
    std::fprintf(stderr,
                 "ParaVEM is ending the job, because the other ranks are stuck after this error: %s\n",
                 own->c_str());
    MPI_Abort(comm, 1);
  });
  const auto [depth, source] = least;
  if (depth == no_offer) return std::nullopt;
  std::string text = own.value_or("");
  int length = count(text);
  MPI_Bcast(&length, 1, MPI_INT, source, comm);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, source, comm);
  return Offer{text, depth};
}

void throw_if_failed(const std::optional<Offer>& failure) {
  if (!failure) return;
  if (failure->depth < together_depth) throw OuterFailure(failure->text, failure->depth);
  throw SharedFailure(failure->text);
}

/// Returns the text of a failure that the other ranks have yet to hear of.
std::optional<std::string> own_failure(const std::function<void()>& work, int rank) {
  try {
    work();
    return std::nullopt;
  } catch (const SharedFailure&) {
    throw;
  } catch (const OuterFailure& failure) {
    if (failure.depth < together_depth) throw;
    throw SharedFailure(failure.what());
  } catch (const std::bad_alloc&) {
    return message("Out of memory on rank ", rank, ". Use more machines or a smaller mesh.");
  } catch (const std::exception& error) {
    return message(error.what(), " (On rank ", rank, ".)");
  } catch (...) {
    return message("A library failed on rank ", rank, " without saying why.");
  }
}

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
  const NapsInMpi naps;
  // The other ranks may be busy with the filters before ours for long.
  MPI_Request arrival = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_Comm_f2c(handle), &arrival);
  wait_for(arrival);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_Comm_f2c(handle), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &result.ranks_on_node_);
  MPI_Comm_free(&node);
  return result;
}

std::optional<std::string> Communicator::lowest_offer(const std::optional<std::string>& offer) const {
  const auto lowest = meet(*this, offer);
  return lowest ? std::optional(lowest->text) : std::nullopt;
}

void Communicator::check() const {
  if (distributed()) throw_if_failed(meet(*this, std::nullopt));
}

void Communicator::together(const std::function<void()>& work) const {
  if (!distributed()) return work();
  const NapsInMpi naps;
  std::exception_ptr failure;
  ++together_depth;
  try {
    // A failed rank meets the others here, while they are in the check() of their next collective.
    throw_if_failed(meet(*this, own_failure(work, rank_)));
  } catch (...) {
    failure = std::current_exception();
  }
  if (--together_depth == 0) release_dropped(*this);
  if (failure) std::rethrow_exception(failure);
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

void Communicator::sum_on_node(std::span<int> values) const {
  if (!distributed()) return;
  check();
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_Comm_f2c(handle_), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allreduce(MPI_IN_PLACE, values.data(), count(values), MPI_INT, MPI_SUM, node);
  MPI_Comm_free(&node);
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
