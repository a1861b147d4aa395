#include <gtest/gtest.h>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "vem/base/error.hpp"
#include "vem/base/random.hpp"
#include "vem/problem/expression.hpp"

namespace vem::test {
namespace {

Expression expression_of(const std::string& text) {
  Expression expression("Test", text, std::vector<std::string>{"t", "x"},
                        std::array{Table("a", "-1,2\n0,0\n0,1\n1.5,3")});
  expression[1] = 0.7;
  return expression;
}

std::string random_expression(Random& random, int depth) {
  const auto one_of = [&](const std::vector<std::string>& choices) {
    return choices[static_cast<std::size_t>(random.uniform(0, count(choices)))];
  };
  if (depth == 0) return one_of({"t", "t", "x", "2", ".5", "1e-1", "pi"});
  std::string text = one_of({"# + #",        "# - #",       "# * #",         "# / (3 + #)", "-#",
                             "(#)",          "(#)^2",       "2**(#)",        "((#) < (#))", "((#) >= (#))",
                             "(# && #)",     "(# or #)",    "(# ? # : #)",   "sin(#)",      "cos (#)",
                             "abs(#)",       "exp(-(#)^2)", "tanh(#)",       "floor(#)",    "mod(#, 0.8)",
                             "min(#, #, #)", "max(#, #)",   "table('a', #)", "atan2(#, #)", "sqrt(abs(#))"});
  for (std::size_t at = text.rfind('#'); at != std::string::npos; at = text.rfind('#')) {
    const std::string part = random_expression(random, depth - 1);
    text = message(text.substr(0, at), text[0] == '-' ? message('(', part, ')') : part, text.substr(at + 1));
  }
  return text;
}

TEST(Curves, AgreeWithTheEvaluatorAndEncloseIt) {
  Random random(5);
  int tried = 0;
  for (int round = 0; round < 1500; ++round) {
    const std::string text = random_expression(random, 1 + round % 3);
    // muparser takes no sign straight after an operator of its own rank.
    if (text.find("- -") != std::string::npos || text.find("+ -") != std::string::npos) continue;
    Expression expression = expression_of(text);
    const Curve curve = expression.curve_of(0);
    const double from = random.uniform(-2, 2);
    const double to = from + std::pow(10, random.uniform(-3, 0.5));
    const Enclosure bounds = curve.over(from, to);
    for (int sample = 0; sample < 10; ++sample, ++tried) {
      expression[0] = random.uniform(from, to);
      const double value = expression.evaluate();
      const double rounding = 1e-9 * (1 + std::abs(value));
      ASSERT_NEAR(curve(expression[0]), value, rounding) << text;
      ASSERT_TRUE(value >= bounds.low - rounding && value <= bounds.high + rounding) << text;
    }
  }
  EXPECT_GT(tried, 10000);
}

TEST(Curves, TheirIntegralsMissNothing) {
  const double root_of_pi = std::sqrt(std::numbers::pi);
  for (const auto& [text, exact] :
       std::vector<std::pair<std::string, double>>{{"abs(t - 61) < 1e-6 ? 1e6 : 0", 2},
                                                   {"1e4 * exp(-(1e4 * (t - 33.3))^2)", root_of_pi},
                                                   {"1 / (1 + (1e3 * (t - 50))^2)", 2e-3 * std::atan(5e4)},
                                                   {"x * (mod(t, 10) > 2 && mod(t, 10) < 2.1)", 0.7},
                                                   {"t * t - 2 * t", 1e6 / 3 - 1e4},
                                                   {"table('a', 10 - t)", 178 + 1 + 3 + 25.5},
                                                   {"sin(t)^2", 50 - std::sin(200) / 4},
                                                   {"sqrt(t)", 2000.0 / 3}}) {
    Expression expression = expression_of(text);
    EXPECT_NEAR(expression.curve_of(0).integral(0, 100) / exact, 1, 1e-8) << text;
  }
}

TEST(Curves, ABreakIsTheLastNumberBeforeTheJump) {
  Expression expression = expression_of("x * (t < 2.1) + max(t, 1)");
  const Curve curve = expression.curve_of(0);
  EXPECT_EQ(curve.first_break(0, 9, false), std::nextafter(2.1, 0));
  EXPECT_EQ(curve.first_break(3, 9, true), std::nullopt);
  EXPECT_EQ(curve.pure_parts().size(), 2U);
  EXPECT_TRUE(curve.is_separable());
  EXPECT_FALSE(expression_of("x < t").curve_of(0).is_separable());
}

}  // namespace

}  // namespace vem::test
