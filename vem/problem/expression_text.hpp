#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "vem/problem/group_pattern.hpp"

namespace vem {

// What can be said of an expression from its text alone.

/// The name by which an expression knows an array: anything but letters and digits becomes an underscore.
std::string identifier(std::string name);

bool is_blank(const std::string& text);
std::string trimmed(std::string text);

/// What each well-formed group("...") in the text asks for.
std::vector<GroupPattern> groups_in(const std::string& text);

bool mentions_temperature(const std::string& text);

enum class Comparison { none_at_all, order, equality };
/// The strictest way in which the text tests the bare name. As a condition, it is compared with zero.
Comparison comparison_of(const std::string& text, std::string_view name);

/// Whether the name stands as a whole word in any of the texts, outside the names of groups.
bool mentions(std::span<const std::string> texts, std::string_view name);
bool mentions_table(std::span<const std::string> texts, std::string_view name);

bool is_name_character(char c);

/// An expression as arithmetic on plain names and numbers, in which each character keeps its position.
struct Spelling {
  explicit Spelling(std::string written);

  std::string text;
  /// What stands for each group("..."), and for T().
  std::vector<std::string> group_variables;
  std::string temperature_variable = "_a";
  /// The first argument of each table() is a place in this list.
  std::vector<std::string> tables;
  /// The position of a table() that does not start with a name in quotes, or npos.
  std::size_t malformed_table = std::string::npos;
};

}  // namespace vem
