#pragma once

#include <functional>

// How a rank waits for the others.
namespace vem {

/// Asks until the answer is yes, and sleeps in between. MPI's own waits spin, and so take a shared core from
/// the rank that they wait for.
void sleep_until(const std::function<bool()>& is_done);

/// Where ranks outnumber cores, Open MPI yields in its waits, PETSc's included. Beside a busy process each
/// yield costs a whole time slice, so while this lives it takes short naps instead.
class NapsInMpi {
 public:
  NapsInMpi();
  ~NapsInMpi();
  NapsInMpi(const NapsInMpi&) = delete;
  NapsInMpi& operator=(const NapsInMpi&) = delete;

 private:
  bool did_yield_ = false;
};

/// Marks a stretch in which the ranks meet inside another library, where they cannot hear of a failure. After
/// an exception has left it, the others may be waiting there for good.
class ForeignMeetings {
 public:
  ForeignMeetings();
  ~ForeignMeetings();
  ForeignMeetings(const ForeignMeetings&) = delete;
  ForeignMeetings& operator=(const ForeignMeetings&) = delete;

  /// The seconds to wait for the others if an exception has left such a stretch since the last call, and else
  /// infinity.
  static double take_patience();

 private:
  int exceptions_;
};

}  // namespace vem
