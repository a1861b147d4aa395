#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace vem {

/// Nastran has numbers alone. HyperMesh, ANSA, Femap, NX and Patran keep the names in comments.
class NastranNames {
 public:
  enum Kind { property, material, set };

  void read_comment(std::string_view line);
  /// Gives the card the name of a comment above it that had no number.
  void meet_card(Kind kind, std::int64_t number);
  /// Empty if it has none.
  [[nodiscard]] std::string name(Kind kind, std::int64_t number) const;

 private:
  void add(Kind kind, std::string_view number, std::string_view name);

  std::map<std::pair<Kind, std::int64_t>, std::string> names_;
  /// By Kind.
  std::array<std::string, 3> waiting_;
};

}  // namespace vem
