#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>
#include "vem/problem/enclosure.hpp"

namespace vem {

/// An expression, or a part of one, as a function of one of its variables. Unlike sampling, its bounds and
/// integrals miss no pulse however short, and no peak however narrow. Each thread needs its own.
class Curve {
 public:
  /// The values of the other variables must outlive it.
  Curve(std::shared_ptr<const Syntax> syntax, Index variable, std::span<const double> values);

  double operator()(double x) const { return value(root_, x); }
  [[nodiscard]] Enclosure over(double from, double to) const { return enclose(root_, from, to); }
  /// To about 12 digits, unless it has thousands of jumps or waves there.
  [[nodiscard]] double integral(double from, double to) const;
  /// The last number before its first jump, or before its first kink too, if it has one.
  [[nodiscard]] std::optional<double> first_break(double from, double to, bool counts_kinks) const;

  /// The same with other values.
  [[nodiscard]] Curve with(std::span<const double> values) const;
  /// The largest parts that depend on the variable alone.
  [[nodiscard]] std::vector<Curve> pure_parts() const;
  /// Whether the variable acts only through those, as factors, summands and conditions.
  [[nodiscard]] bool is_separable() const { return (*traits_)[root_].is_separable; }

 private:
  struct Traits {
    bool uses_variable = false;
    bool uses_others = false;
    bool is_affine = true;
    bool is_separable = true;
  };

  [[nodiscard]] double value(Index node, double x) const;
  [[nodiscard]] Enclosure enclose(Index node, double from, double to) const;
  [[nodiscard]] double integrate(Index node, double from, double to) const;
  [[nodiscard]] std::optional<double> find_break(Index node, double from, double to, bool counts_kinks) const;
  /// By halving, down to where what is unknown is below `slack`, or until the effort is spent.
  double integrate_in_pieces(Index node, double from, double to, double slack, int effort) const;

  std::shared_ptr<const Syntax> syntax_;
  /// For each node.
  std::shared_ptr<const std::vector<Traits>> traits_;
  Index root_;
  Index variable_;
  std::span<const double> values_;
  /// The last few breaks found, which are quicker to confirm than to find again.
  mutable std::vector<double> known_breaks_;
};

}  // namespace vem
