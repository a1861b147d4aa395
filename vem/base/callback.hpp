#pragma once

#include <functional>
#include <utility>

namespace vem {

/// A function that reads data, and so is no setting: two are equal if both are set, or neither.
template <class Signature>
struct Callback : std::function<Signature> {
  using std::function<Signature>::function;
  Callback(std::function<Signature> plain) : std::function<Signature>(std::move(plain)) {}
  bool operator==(const Callback& other) const {
    return static_cast<bool>(*this) == static_cast<bool>(other);
  }
};

}  // namespace vem
