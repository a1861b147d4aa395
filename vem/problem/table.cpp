#include "vem/problem/table.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iomanip>
#include <utility>
#include <vector>
#include "vem/base/error.hpp"
#include "vem/problem/csv.hpp"

namespace vem {

struct Table::Rows {
  std::vector<double> x;
  std::vector<double> y;
  /// The integral from the first row to each.
  std::vector<double> integrals;
  std::vector<double> steps;
  /// A binary tree of the ranges of y, whose second half are the rows.
  std::vector<Range> ranges;
};

Table::Table(std::string name, std::string_view csv) : name_(std::move(name)) {
  const std::string owner = message("The table \"", name_, '"');
  Rows rows;
  for (const auto& [x, y, number] : read_two_columns(owner, csv)) {
    const Index size = count(rows.x);
    if (size > 0 && x < rows.x.back())
      fail(owner, " is not sorted: row ", number, " has ", std::setprecision(12), x, " after ", rows.x.back(),
           ". Sort it by its first column.");
    if (size > 0 && x == rows.x.back() && y == rows.y.back()) continue;
    if (size > 1 && x == rows.x[size - 2])
      fail(owner, " has a third value for ", std::setprecision(12), x, " in row ", number,
           ". Two make a step, and more are ambiguous.");
    if (size > 0 && x == rows.x.back()) rows.steps.push_back(x);
    rows.integrals.push_back(
        size == 0 ? 0 : rows.integrals.back() + (x - rows.x.back()) * (y + rows.y.back()) / 2);
    rows.x.push_back(x);
    rows.y.push_back(y);
  }
  rows.ranges.resize(rows.y.size());
  for (const double y : rows.y) rows.ranges.push_back({y, y});
  for (std::size_t node = rows.ranges.size() - 1; node > 1; --node)
    rows.ranges[node / 2].add(rows.ranges[node]);
  rows_ = std::make_shared<const Rows>(std::move(rows));
}

bool Table::operator==(const Table& other) const {
  return name_ == other.name_ &&
         (rows_ == other.rows_ || (rows_->x == other.rows_->x && rows_->y == other.rows_->y));
}

Index Table::place_of(double x) const {
  return static_cast<Index>(std::lower_bound(rows_->x.begin(), rows_->x.end(), x) - rows_->x.begin());
}

double Table::operator()(double x, Index& hint) const {
  const std::vector<double>& xs = rows_->x;
  const std::vector<double>& ys = rows_->y;
  if (!(x > xs.front() && x <= xs.back()))
    return std::isnan(x) ? x : x <= xs.front() ? ys.front() : ys.back();
  if (hint < 1 || hint >= count(xs) || x <= xs[hint - 1] || x > xs[hint]) hint = place_of(x);
  return std::lerp(ys[hint - 1], ys[hint], (x - xs[hint - 1]) / (xs[hint] - xs[hint - 1]));
}

double Table::operator()(double x) const {
  Index hint = 0;
  return (*this)(x, hint);
}

double Table::primitive(double x) const {
  const Index row = std::max(place_of(x) - 1, 0);
  return rows_->integrals[row] + (x - rows_->x[row]) * (rows_->y[row] + (*this)(x)) / 2;
}

Range Table::values_within(double from, double to) const {
  Range range;
  range.add((*this)(from));
  range.add((*this)(to));
  const Index size = count(rows_->x);
  for (Index low = size + place_of(from), high = size + place_of(to); low < high; low /= 2, high /= 2) {
    if (low % 2 == 1) range.add(rows_->ranges[low++]);
    if (high % 2 == 1) range.add(rows_->ranges[--high]);
  }
  return range;
}

bool Table::has_rows_within(double from, double to) const { return place_of(from) < place_of(to); }

bool Table::has_steps_within(double from, double to) const {
  const auto step = std::lower_bound(rows_->steps.begin(), rows_->steps.end(), from);
  return step != rows_->steps.end() && *step < to;
}

}  // namespace vem
