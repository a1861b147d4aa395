#pragma once

#include <span>
#include "vem/terms/data_bounds.hpp"
#include "vem/terms/heat_input.hpp"
#include "vem/terms/workspace.hpp"

namespace vem {

/// The parts that a term adds to, and those of them that change with t and with T().
struct Dependence {
  Parts all;
  Parts on_time;
  Parts on_temperature;
  bool stores_latent_heat = false;
  bool has_steps_in_conductivity = false;

  Dependence operator|(const Dependence& b) const {
    return {all | b.all, on_time | b.on_time, on_temperature | b.on_temperature,
            stores_latent_heat || b.stores_latent_heat,
            has_steps_in_conductivity || b.has_steps_in_conductivity};
  }
  /// Of a term whose parts all come from the same data.
  template <class Data>
  static Dependence of(const Data& data, const Parts& parts) {
    return {parts, data.depends_on_time() ? parts : Parts(), data.depends_on_temperature() ? parts : Parts()};
  }
};

/// A solution at one time.
struct Snapshot {
  Moment moment;
  std::span<const double> u;
  /// The DOFs of ∂u/∂t. Empty if it is steady.
  std::span<const double> rate;
  /// An initial value obeys no equation.
  bool is_solved = true;
};

/// Rough integrals of the size of a term's data, against which the quadrature weighs its errors.
struct DataScale {
  double supply = 0;
  double loss = 0;
};

/// One summand of the heat equation, on one thread. Assembly, the error estimate and the first guess all go
/// by what it says. Terms lists them.
class Term {
 public:
  Term() = default;
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;
  virtual ~Term() = default;

  [[nodiscard]] virtual Dependence dependence() const = 0;
  virtual void set_moment(const Moment& moment) = 0;
  /// All ranks must call it.
  virtual DataScale measure() { return {}; }
  /// Adds to those of the parts that it has, for the workspace's present item.
  virtual void add(Workspace& work, const Parts& parts, LocalOperators& local) = 0;
  /// Of all that it has sampled.
  virtual void add_bounds(DataBounds& /*bounds*/) const {}

  /// What measure() gave on the first thread.
  DataScale scale;
};

class CellTerm : public Term {
 public:
  /// Whether the heat that it adds is the same throughout the present cell.
  virtual bool is_even(Workspace& /*work*/, const Snapshot& /*snapshot*/) { return true; }
  /// Adds the means of that heat times each monomial.
  virtual void add_heat(Workspace& /*work*/, const Snapshot& /*snapshot*/, std::span<double> /*means*/) {}
  /// The heat for each volume, unchecked, in a steady body that has one temperature.
  virtual double heat_at(Index /*cell*/, const Vec3& /*point*/, double /*temperature*/) { return 0; }
};

class CouplingTerm : public Term {
 public:
  /// The heat flux towards the coupling's first face, where u jumps by this much from that to the second.
  virtual double flux(Index coupling, const Vec3& point, double jump) = 0;
};

}  // namespace vem
