#pragma once

#include <memory>
#include <string>
#include <string_view>
#include "vem/base/lists.hpp"
#include "vem/base/range.hpp"

namespace vem {

/// What table("name", x) reads: linear between its rows and constant beyond them. Two rows with one x make a
/// step, at which the earlier still holds. Copies share the rows.
class Table {
 public:
  /// Takes two columns as CSV text. Throws an Error that names the row at fault.
  Table(std::string name, std::string_view csv);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// `hint` is where the last call found its row, which makes the next as quick in any table.
  double operator()(double x, Index& hint) const;
  double operator()(double x) const;
  [[nodiscard]] double integral(double from, double to) const { return primitive(to) - primitive(from); }
  [[nodiscard]] Range values_within(double from, double to) const;
  [[nodiscard]] bool has_rows_within(double from, double to) const;
  [[nodiscard]] bool has_steps_within(double from, double to) const;

  bool operator==(const Table& other) const;

 private:
  struct Rows;

  /// How many rows lie before x.
  [[nodiscard]] Index place_of(double x) const;
  [[nodiscard]] double primitive(double x) const;

  std::string name_;
  std::shared_ptr<const Rows> rows_;
};

}  // namespace vem
