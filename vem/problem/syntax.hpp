#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "vem/problem/table.hpp"

namespace vem {

using UnaryFunction = double (*)(double);

/// The functions of one argument that expressions know.
const std::vector<std::pair<std::string, UnaryFunction>>& unary_functions();

/// An expression as a tree, for what muparser cannot do: bounds and integrals over a whole interval.
struct Syntax {
  enum class Kind {
    number,
    variable,
    negation,
    sum,
    difference,
    product,
    quotient,
    power,
    less,
    at_most,
    equal,
    unequal,
    both,
    either,
    choice,
    function,
    atan2,
    mod,
    min,
    max,
    table
  };
  struct Node {
    Kind kind = Kind::number;
    std::array<Index, 3> operands{none, none, none};
    double number = 0;
    /// Of a variable among the values, of a function among unary_functions(), or of a table.
    Index place = none;
  };

  /// Takes a Spelling's text that muparser has accepted, and the place of each variable in it.
  Syntax(std::string_view text, const std::map<std::string, Index>& variables, std::vector<Table> own_tables);

  /// Operands come before their node, so the last is the root.
  std::vector<Node> nodes;
  std::vector<Table> tables;
};

}  // namespace vem
