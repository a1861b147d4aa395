#include "vem/input/face_shapes.hpp"

#include <cmath>
#include "vem/base/error.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/io/scanner.hpp"
#include "vem/io/text_output.hpp"

namespace vem::pipeline {

Shapes Shapes::parse(const std::string& owner, const std::string& text) {
  Scanner numbers(text, owner);
  Shapes shapes;
  while (numbers.find_word()) {
    const Index first = count(shapes.points);
    const Index corners = numbers.item_count("the number of points", 3);
    const Index polygons = numbers.item_count("the number of polygons", 3);
    for (Index i = 0; i < corners; ++i) shapes.points.push_back(numbers.point());
    for (Index i = 0; i < polygons; ++i) {
      for (Index left = numbers.integer("the number of corners", 2, corners + 1); left > 0; --left)
        shapes.loops.values.push_back(first + numbers.integer("a point number", 0, corners));
      shapes.loops.close_list();
    }
  }
  return shapes;
}

Shapes Shapes::among(std::span<const Vec3> all_points, const Lists& all_loops,
                     const std::vector<bool>& is_taken) {
  Shapes shapes;
  std::vector<Index> places(all_points.size(), none);
  for (Index loop = 0; loop < all_loops.size(); ++loop) {
    if (!is_taken[loop]) continue;
    for (const Index point : all_loops[loop]) {
      if (places[point] == none) {
        places[point] = count(shapes.points);
        shapes.points.push_back(all_points[point]);
      }
      shapes.loops.values.push_back(places[point]);
    }
    shapes.loops.close_list();
  }
  return shapes;
}

std::string Shapes::text() const {
  std::string block = points.empty() ? "" : message(points.size(), ' ', loops.size(), ' ');
  append_points(points, block);
  append_lists(loops, block);
  std::replace(block.begin(), block.end(), '\n', ' ');
  return block;
}

bool Shapes::holds(Index shape, const Vec3& point, double slack) const {
  const auto loop = loops[shape];
  if (loop.size() == 2) return distance_to_segment(point, points[loop[0]], points[loop[1]]) <= slack;
  return std::abs(dot(point - points[loop[0]], normalized(area_vector(points, loop)))) <= slack &&
         covers(points, loop, point, slack);
}

double Shapes::measure() const {
  double sum = 0;
  for (Index shape = 0; shape < loops.size(); ++shape) {
    const auto loop = loops[shape];
    sum += norm(loop.size() == 2 ? points[loop[1]] - points[loop[0]] : area_vector(points, loop));
  }
  return sum;
}

}  // namespace vem::pipeline
