#include "vem/problem/parameters.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include "vem/base/error.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem {

std::string number_text(double value) {
  std::array<char, 32> letters{};
  return {letters.data(), std::to_chars(letters.data(), letters.data() + letters.size(), value).ptr};
}

void put_in_parameters(std::span<const double> values, Problem& problem) {
  const auto put_in = [&](std::string& text) {
    for (std::size_t at = 0; at + 1 < text.size(); ++at) {
      if (text[at] == '"' && (at = find_closing_quote(text, at)) == std::string::npos) return;
      const int place = text[at] == '$' ? text[at + 1] - '1' : none;
      if (place < 0 || place >= count(values) || is_name_character(text[at + 2])) continue;
      if (!std::isfinite(values[place]))
        fail("Parameter", place + 1, " is ", values[place], ". Give a number.");
      // Without brackets, 2$1 would be read as one number.
      text.replace(at, 2, message('(', number_text(values[place]), ')'));
    }
  };
  for (std::string* text : {&problem.source, &problem.conductivity, &problem.reaction, &problem.capacity,
                            &problem.boundary_value, &problem.initial_value, &problem.exact_solution})
    put_in(*text);
  for (std::string& text : problem.exact_gradient) put_in(text);
  for (BoundaryCondition& row : problem.boundary_conditions) {
    for (std::string* text : {&row.where, &row.value, &row.coefficient}) put_in(*text);
  }
  for (Material& row : problem.materials) {
    for (std::string* text : {&row.where, &row.conductivity, &row.capacity, &row.source, &row.power})
      put_in(*text);
  }
}

}  // namespace vem
