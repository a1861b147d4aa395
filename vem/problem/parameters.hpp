#pragma once

#include <span>
#include <string>
#include "vem/problem/problem.hpp"

namespace vem {

/// Writes the values in place of $1, $2 and so on in all expressions. Names in quotes stay as they are.
void put_in_parameters(std::span<const double> values, Problem& problem);

/// The shortest text that reads back as this number.
std::string number_text(double value);

}  // namespace vem
