#include "vem/terms/tied_faces.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include "vem/problem/boundary.hpp"

namespace vem {

TiedFaces::TiedFaces(const Discretization& task)
    : model_(task.model), least_degree_(task.options.quadrature_degree), conductivity_(task.model) {
  for (Index row = 0; row < count(task.selection.rows); ++row) {
    if (task.selection.rows[row].type == BoundaryType::contact)
      conductances_.emplace(row, row_coefficient(task.model, task.selection, row));
    if (task.selection.rows[row].type == BoundaryType::periodic)
      asked_jumps_.emplace(row, row_value(task.model, task.selection, row));
  }
}

Dependence TiedFaces::dependence() const {
  Dependence sum = Dependence::of(conductivity_, {.matrices = true, .boundary_load = !asked_jumps_.empty()});
  for (const auto& [row, sampler] : asked_jumps_)
    sum = sum | Dependence::of(sampler, {.boundary_load = true});
  for (const auto& [row, sampler] : conductances_) sum = sum | Dependence::of(sampler, {.matrices = true});
  return sum;
}

void TiedFaces::set_moment(const Moment& moment) {
  u_ = moment.u;
  conductivity_.set_moment(moment);
  for (auto& [row, sampler] : conductances_) sampler.set_moment(moment);
  for (auto& [row, sampler] : asked_jumps_) sampler.set_moment(moment);
}

void TiedFaces::add_bounds(DataBounds& bounds) const {
  for (const auto& [row, sampler] : asked_jumps_) {
    // A jump drives u both ways.
    if (sampler.seen.low < 0 || sampler.seen.high > 0) bounds.inputs.add(Range{-1, 1});
  }
}

double TiedFaces::asked_jump(const Tie& tie, const Vec3& point) {
  const auto found = asked_jumps_.find(tie.pair.row);
  if (found == asked_jumps_.end()) return 0;
  // It is read on the first side.
  Sampler& jump = found->second;
  if (!tie.pair.is_reversed) {
    jump.enter_face(tie.front);
    return jump(point);
  }
  jump.enter_cell(model_.mesh.face_cells[tie.front][0]);
  return -jump(tie.crossing.across(point));
}

double TiedFaces::conductance(const Tie& tie, const Vec3& point, double temperature) {
  const auto found = conductances_.find(tie.pair.row);
  if (found == conductances_.end()) return HUGE_VAL;
  found->second.enter_face(tie.front);
  return found->second(point, temperature);
}

void TiedFaces::sample_normals(const Element& cell, Index face, std::span<const Vec3> points) {
  const Frame& frame = cell.frame;
  const CurvedSimplex* bend = model_.mesh.bend(face);
  const Vec3 flat_normal = normalized(face_vector(model_.mesh, face));
  places_.clear();
  for (const Vec3& point : points) places_.push_back(model_.mesh.on_face(face, point));
  frame.evaluate(cell.order - 1, places_, left_);
  transpose(left_, right_);
  const int size = right_.rows();
  solve_lower(cell.projections->mass_factor, size, right_);
  across_.reset(frame.dimension * size, count(points));
  for (int p = 0; p < count(points); ++p) {
    const Vec3 normal = bend == nullptr
                            ? flat_normal
                            : bend->stretched_normal(bend->jet(bend->shares_of(points[p])), flat_normal);
    for (int axis = 0; axis < frame.dimension; ++axis) {
      const double share = frame.scales[axis] * dot(frame.tangents[axis], normal);
      for (int i = 0; i < size; ++i) across_[axis * size + i][p] = share * right_[i][p];
    }
  }
}

void TiedFaces::sample_jumps(const Tie& tie, const Element& front, const Element& back,
                             std::span<const Vec3> points) {
  jumps_.reset(count(points), count(front.dofs) + count(back.dofs));
  temperatures_.assign(points.size(), 0);
  places_.clear();
  for (const Vec3& point : points) places_.push_back(tie.crossing.across(point));
  for (const bool is_back : {false, true}) {
    const Element& side = is_back ? back : front;
    side.frame.evaluate(side.order, is_back ? places_ : points, left_);
    multiply(right_, left_.view(), side.projections->l2);
    for (int p = 0; p < count(points); ++p) {
      for (int j = 0; j < count(side.dofs); ++j) {
        jumps_[p][is_back ? count(front.dofs) + j : j] = is_back ? right_[p][j] : -right_[p][j];
        if (!u_.empty()) temperatures_[p] += right_[p][j] * u_[side.dofs[j]] / 2;
      }
    }
  }
}

double TiedFaces::penalty_of(Workspace& work, const LocalConductivity& k, const Tie& tie) {
  // At 1 the cell would have no energy to spare.
  constexpr double safety = 2;
  const Element& cell = work.element();
  // The most that σ² can be at a point for each unit of the cell's energy, and then the mean of that.
  double most = 0;
  double measure = 0;
  for_each_simplex(tie, cell.order - 1, [&](std::span<const Vec3> points, std::span<const double> weights) {
    sample_normals(cell, tie.front, points);
    work.forms.conduct(cell, k, across_, left_);
    for (int p = 0; p < count(points); ++p) {
      measure += weights[p];
      for (int i = 0; i < across_.rows(); ++i) most += weights[p] * across_[i][p] * left_[i][p];
    }
  });
  return safety * measure_ * most / measure / cell.measure;
}

void TiedFaces::add_points(const Tie& tie, double penalty, std::span<const Vec3> points,
                           std::span<const double> weights) {
  std::array<std::vector<double>, 3> factors;
  auto& [of_jumps, of_both, of_flows] = factors;
  for (int p = 0; p < count(points); ++p) {
    const double h = conductance(tie, points[p], temperatures_[p]);
    const double passing =
        std::isinf(h) ? h : h * std::abs(model_.metric.weight(model_.mesh.bend(tie.front), points[p]));
    const double share = passing > 0 && penalty > 0 ? 1 / (1 + penalty / passing) : 0;
    of_jumps.push_back(weights[p] * share * penalty);
    of_both.push_back(weights[p] * share);
    of_flows.push_back(share > 0 ? -weights[p] * (1 - share) / penalty : 0);
  }
  const auto scaled = [&](const Matrix& rows, const std::vector<double>& by) -> const Matrix& {
    left_ = rows;
    for (int p = 0; p < left_.rows(); ++p)
      std::for_each_n(left_[p], left_.columns(), [&](double& entry) { entry *= by[p]; });
    return left_;
  };
  transpose(across_, right_);
  add_product(jump_form_, jumps_.transposed(), scaled(jumps_, of_jumps));
  add_product(mixed_form_, jumps_.transposed(), scaled(right_, of_both));
  add_product(flow_form_, across_.view(), scaled(right_, of_flows));
  add_product(heat_of_jumps_, row_view(of_jumps), jumps_);
  add_product(heat_of_flows_, row_view(of_both), right_);
  if (!asked_jumps_.contains(tie.pair.row)) return;
  for (int p = 0; p < count(points); ++p) {
    const double asked = asked_jump(tie, points[p]);
    of_jumps[p] *= asked;
    of_both[p] *= asked;
    heat_of_asked_ -= of_jumps[p];
  }
  add_product(load_of_jumps_, row_view(of_jumps), jumps_);
  add_product(load_of_flows_, row_view(of_both), right_);
}

void TiedFaces::add_asked_jump(Index number, std::span<const int> columns, LocalOperators& local) {
  local.load.resize(local.dofs.size(), 0);
  for (int i = 0; i < count(columns); ++i) local.load[columns[i]] += load_of_jumps_[0][i];
  multiply(left_, load_of_flows_.view(), flows_);
  for (int j = 0; j < left_.columns(); ++j) local.load[j] += left_[0][j];
  local.tie_offsets.push_back({number, none, heat_of_asked_});
}

void TiedFaces::add_tie(Workspace& work, const LocalConductivity& k, Index number, LocalOperators& local) {
  const Element& cell = work.element();
  const Tie& tie = model_.all_ties()[number];
  const Index other = model_.mesh.ties[number][1];
  const Element& front = work.builder.face(tie.front);
  const Element* back = other == none ? nullptr : &work.builder.face(other);
  std::vector<int> columns;
  for (const Element* side : {&front, back}) {
    for (const Index dof : back == nullptr ? std::span<const Index>() : side->dofs)
      columns.push_back(work.joint.column(dof));
  }
  jump_form_.reset(count(columns), count(columns));
  mixed_form_.reset(count(columns), flows_.rows());
  heat_of_jumps_.reset(1, count(columns));
  heat_of_flows_.reset(1, flows_.rows());
  load_of_jumps_.reset(1, count(columns));
  load_of_flows_.reset(1, flows_.rows());
  heat_of_asked_ = 0;
  const double penalty = back == nullptr ? 0 : penalty_of(work, k, tie);
  for_each_simplex(tie, back == nullptr ? cell.order : std::max(cell.order, back->order),
                   [&](std::span<const Vec3> points, std::span<const double> weights) {
                     sample_normals(cell, tie.front, points);
                     if (back == nullptr) {
                       transpose(across_, right_);
                       return add_product(heat_of_flows_, row_view(weights), right_);
                     }
                     sample_jumps(tie, front, *back, points);
                     add_points(tie, penalty, points, weights);
                   });

  if (asked_jumps_.contains(tie.pair.row)) add_asked_jump(number, columns, local);
  multiply(left_, heat_of_flows_.view(), flows_);
  for (int j = 0; j < count(cell.dofs); ++j)
    local.tie_crossings.push_back({number, cell.dofs[j], left_[0][j]});
  multiply(left_, mixed_form_.view(), flows_);
  double passes = 0;
  for (int i = 0; i < count(columns); ++i) {
    passes += jump_form_[i][i];
    local.tie_crossings.push_back({number, local.dofs[columns[i]], heat_of_jumps_[0][i]});
    for (int j = 0; j < count(columns); ++j) local.stiffness[columns[i]][columns[j]] += jump_form_[i][j];
    for (int j = 0; j < count(cell.dofs); ++j) {
      local.stiffness[columns[i]][j] += left_[i][j];
      local.stiffness[j][columns[i]] += left_[i][j];
    }
  }
  if (passes > 0) local.conducting_ties.push_back(number);
}

void TiedFaces::add(Workspace& work, const Parts& parts, LocalOperators& local) {
  const Element& cell = work.element();
  const LocalConductivity k = conductivity_.in_cell(work.item(), cell, work.integrator);
  work.forms.conduct(cell, k, cell.projections->gradient, flows_);
  flow_form_.reset(flows_.rows(), flows_.rows());
  local.stiffness.reset(count(local.dofs), count(local.dofs));
  measure_ = 0;
  for (const Index tie : work.joint.ties()) {
    for (const Simplex& simplex : model_.all_ties()[tie].simplices)
      measure_ += model_.mesh.ties[tie][1] == none ? 0 : simplex.measure;
  }
  for (const Index tie : work.joint.ties()) add_tie(work, k, tie, local);
  if (!parts.boundary_load) {
    local.load.clear();
    local.tie_offsets.clear();
  }
  if (!parts.matrices) {
    local.tie_crossings.clear();
    return local.stiffness.reset(0, 0);
  }
  multiply(left_, flow_form_.view(), flows_);
  multiply(right_, flows_.transposed(), left_);
  for (int i = 0; i < right_.rows(); ++i) {
    for (int j = 0; j < right_.columns(); ++j) local.stiffness[i][j] += right_[i][j];
  }
}

}  // namespace vem
