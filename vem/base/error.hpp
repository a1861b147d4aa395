#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace vem {

/// A failure the user can act on. Its text names the cause, the property or cell, and what to do.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The user asked to stop.
class Aborted : public Error {
 public:
  Aborted() : Error("Aborted. The next update starts afresh.") {}
};

/// Joins the parts of a message, with numbers spelled the same in every locale.
template <class... Parts>
std::string message(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  (text << ... << parts);
  return text.str();
}

template <class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
  throw Error(message(parts...));
}

}  // namespace vem
