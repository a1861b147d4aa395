#include "vem/problem/formula.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace vem {

bool Formula::can_take(const Syntax& syntax) {
  return std::all_of(syntax.nodes.begin(), syntax.nodes.end(), [](const Syntax::Node& node) {
    return node.kind <= Syntax::Kind::power || node.kind == Syntax::Kind::function;
  });
}

std::span<const double> Formula::evaluate(std::span<const Vec3> points, std::span<const double> variables) {
  using Kind = Syntax::Kind;
  const std::size_t size = points.size();
  const std::vector<Syntax::Node>& nodes = syntax_->nodes;
  values_.resize(nodes.size() * size);
  double* own = values_.data();
  for (const Syntax::Node& node : nodes) {
    const double* a = values_.data() + std::max(node.operands[0], 0) * size;
    const double* b = values_.data() + std::max(node.operands[1], 0) * size;
    const auto fill = [&, size](const auto& value) {
      double* __restrict row = own;
      for (std::size_t i = 0; i < size; ++i) row[i] = value(i);
    };
    if (node.kind == Kind::variable && node.place < 3) {
      fill([&, axis = std::array{&Vec3::x, &Vec3::y, &Vec3::z}[node.place]](std::size_t i) {
        return points[i].*axis;
      });
    } else if (node.kind == Kind::variable || node.kind == Kind::number) {
      std::fill_n(own, size, node.kind == Kind::number ? node.number : variables[node.place]);
    } else if (node.kind == Kind::negation) {
      fill([a](std::size_t i) { return -a[i]; });
    } else if (node.kind == Kind::sum) {
      fill([a, b](std::size_t i) { return a[i] + b[i]; });
    } else if (node.kind == Kind::difference) {
      fill([a, b](std::size_t i) { return a[i] - b[i]; });
    } else if (node.kind == Kind::product) {
      fill([a, b](std::size_t i) { return a[i] * b[i]; });
    } else if (node.kind == Kind::quotient) {
      fill([a, b](std::size_t i) { return a[i] / b[i]; });
    } else if (node.kind == Kind::power) {
      fill([a, b](std::size_t i) { return b[i] == 2 ? a[i] * a[i] : std::pow(a[i], b[i]); });
    } else {
      fill([a, function = unary_functions()[node.place].second](std::size_t i) { return function(a[i]); });
    }
    own += size;
  }
  return std::span(values_).last(size);
}

}  // namespace vem
