#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "vem/base/lists.hpp"
#include "vem/base/threads.hpp"

namespace vem {

/// The ranks that hold the pieces of one mesh. The default is a single rank, which never calls MPI.
///
/// Every rank must call the same methods in the same order. Each starts by asking whether another rank has
/// failed, so code inside together() may throw at any point on any rank and nobody is left waiting.
class Communicator {
 public:
  enum class Reduction { sum, min, max };

  Communicator() = default;
  /// Wraps the result of MPI_Comm_c2f, which keeps mpi.h out of our headers. Throws in a build without MPI.
  static Communicator from_handle(int handle);
  [[nodiscard]] int handle() const { return handle_; }

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool distributed() const { return size_ > 1; }
  /// How many of the ranks share this rank's machine, and so its cores and memory.
  [[nodiscard]] int ranks_on_node() const { return ranks_on_node_; }

  /// Runs `work`. If it throws on any rank, throws an Error with the lowest such rank's message on all of
  /// them.
  void together(const std::function<void()>& work) const;
  /// Runs both, which may be collective: in turn on several ranks, and else side by side. The first is on
  /// this thread.
  void run_both(const std::function<void()>& first, const std::function<void()>& second) const {
    if (!distributed()) return side_by_side(first, second);
    first();
    second();
  }
  /// Leaves together() if another rank has failed. Call it just before a collective of another library.
  void check() const;

  void reduce(std::span<double> values, Reduction reduction) const;
  void reduce(std::span<GlobalIndex> values, Reduction reduction) const;
  template <class T>
  [[nodiscard]] T sum(T value) const {
    return reduced(value, Reduction::sum);
  }
  template <class T>
  [[nodiscard]] T min(T value) const {
    return reduced(value, Reduction::min);
  }
  template <class T>
  [[nodiscard]] T max(T value) const {
    return reduced(value, Reduction::max);
  }
  [[nodiscard]] bool any(bool value) const { return max(static_cast<int>(value)) != 0; }
  /// Over the ranks that share this one's machine.
  void sum_on_node(std::span<int> values) const;
  /// The sum over the lower ranks.
  [[nodiscard]] GlobalIndex sum_before(GlobalIndex value) const;
  /// The text of the lowest rank that has one.
  [[nodiscard]] std::string first_text(const std::string& text) const;

  /// Sends outgoing[r] to rank r, and returns what each rank sent here.
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> exchange(const std::vector<std::vector<T>>& outgoing) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<std::span<const std::byte>> parcels;
    parcels.reserve(size_);
    for (const auto& items : outgoing) parcels.push_back(std::as_bytes(std::span(items)));
    std::vector<std::vector<T>> incoming(size_);
    exchange_bytes(parcels, [&](int source, std::span<const std::byte> bytes) {
      incoming[source].resize(bytes.size() / sizeof(T));
      if (!bytes.empty())
        std::memcpy(static_cast<void*>(incoming[source].data()), bytes.data(), bytes.size());
    });
    return incoming;
  }

  /// The items of all ranks, in their order.
  template <class T>
  [[nodiscard]] std::vector<T> gather(std::vector<T> own) const {
    if (!distributed()) return own;
    std::vector<T> all;
    for (const std::vector<T>& parcel : exchange(std::vector(size_, own)))
      all.insert(all.end(), parcel.begin(), parcel.end());
    return all;
  }

 private:
  template <class T>
  [[nodiscard]] T reduced(T value, Reduction reduction) const {
    std::conditional_t<std::is_integral_v<T>, GlobalIndex, double> wide = value;
    reduce(std::span(&wide, 1), reduction);
    return static_cast<T>(wide);
  }
  void exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                      const std::function<void(int, std::span<const std::byte>)>& receive) const;
  [[nodiscard]] std::optional<std::string> lowest_offer(const std::optional<std::string>& offer) const;

  int handle_ = 0;
  int rank_ = 0;
  int size_ = 1;
  int ranks_on_node_ = 1;
};

}  // namespace vem
