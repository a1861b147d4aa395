#pragma once

#include <memory>
#include <optional>
#include "vem/terms/term.hpp"

namespace vem {

/// A heat flux into the faces of one row. The derived classes give its law at a point.
class WallTerm : public Term {
 public:
  [[nodiscard]] Dependence dependence() const override;
  void set_moment(const Moment& moment) override;
  DataScale measure() override;
  void add(Workspace& work, const Parts& parts, LocalOperators& local) override;
  void add_bounds(DataBounds& bounds) const override {
    (coefficient_ ? bounds.levels : bounds.inputs).add(value_.seen);
  }

  void enter_face(Index face);
  /// The law, or its tangent at T(). Only a checked one throws if the data is bad.
  virtual HeatInput input(const Vec3& point, bool is_checked) = 0;
  /// The temperature that it draws the wall towards, unchecked, if there is one.
  std::optional<double> ambient(const Vec3& point) {
    return coefficient_ ? std::optional(value_.unchecked(point)) : std::nullopt;
  }

 protected:
  WallTerm(const Discretization& task, Index row);

  [[nodiscard]] virtual bool is_nonlinear() const {
    return value_.depends_on_temperature() || (coefficient_ && coefficient_->depends_on_temperature());
  }
  static double sample(Sampler& sampler, const Vec3& point, bool is_checked) {
    return is_checked ? sampler(point) : sampler.unchecked(point);
  }
  Sampler& value() { return value_; }
  Sampler& coefficient() { return *coefficient_; }
  [[nodiscard]] Index face() const { return face_; }

 private:
  [[nodiscard]] bool loss_varies() const {
    return is_nonlinear() || (coefficient_ && coefficient_->varies_inside());
  }
  [[nodiscard]] bool loss_may_jump() const { return coefficient_ && coefficient_->may_jump(); }

  Discretization task_;
  Index row_;
  Index face_ = none;
  Sampler value_;
  std::unique_ptr<Sampler> coefficient_;
};

}  // namespace vem
