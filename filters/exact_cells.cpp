#include "filters/exact_cells.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkGenericCell.h>
#include <vtkIncrementalPointLocator.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolygon.h>
#include <vtkPolyhedron.h>
#include <vtkQuad.h>
#include <vtkTriangle.h>

#include <algorithm>
#include <optional>

#include "vem/output/tiled_cell.hpp"

namespace vem::pipeline {
namespace {

/// VTK's flat cells claim any place in their bounding box that is above or below them. Among solids, that
/// takes it from the cell that holds it.
template <class Base>
class Flat : public Base {
 public:
  static Flat* New() { VTK_STANDARD_NEW_BODY(Flat); }

  int EvaluatePosition(const double* x, double* closest, int& part, double* parametric, double& distance2,
                       double* weights) override {
    std::array<double, 3> own{};
    const int inside = Base::EvaluatePosition(x, closest == nullptr ? own.data() : closest, part, parametric,
                                              distance2, weights);
    constexpr double slack = 1e-8;
    return inside == 1 && is_among_solids && distance2 > slack * this->GetLength2() ? 0 : inside;
  }

  bool is_among_solids = false;
};

class ExactPolygon : public Flat<vtkPolygon> {
 public:
  static ExactPolygon* New() { VTK_STANDARD_NEW_BODY(ExactPolygon); }

  void InterpolateFunctions(const double* x, double* weights) override {
    if (!tiles_.tile(*this)) return vtkPolygon::InterpolateFunctions(x, weights);
    tiles_.interpolate({x[0], x[1], x[2]}, weights);
  }

 private:
  TiledCell tiles_;
};

class ExactPolyhedron : public vtkPolyhedron {
 public:
  static ExactPolyhedron* New() { VTK_STANDARD_NEW_BODY(ExactPolyhedron); }

  void Initialize() override {
    vtkPolyhedron::Initialize();
    is_tiled_.reset();
  }

  void InterpolateFunctions(const double* x, double* weights) override {
    if (!this->has_tiles()) return vtkPolyhedron::InterpolateFunctions(x, weights);
    tiles_.interpolate({x[0], x[1], x[2]}, weights);
  }

  int EvaluatePosition(const double* x, double* closest, int& part, double* parametric, double& distance2,
                       double* weights) override {
    int inside = 0;
    if (this->has_tiles()) {
      const double* box = this->GetBounds();
      for (int axis = 0; axis < 3; ++axis)
        parametric[axis] = (x[axis] - box[2 * axis]) / (box[2 * axis + 1] - box[2 * axis]);
      const Vec3 place{x[0], x[1], x[2]};
      const Vec3 near = tiles_.interpolate(place, weights);
      inside = near == place ? 1 : 0;
      part = 0;
      distance2 = squared_norm(near - place);
      for (int axis = 0; axis < 3 && closest != nullptr; ++axis) closest[axis] = near[axis];
    } else {
      inside = vtkPolyhedron::EvaluatePosition(x, closest, part, parametric, distance2, weights);
    }
    // VTK's is on the surface, for which Probe drops the sample.
    if (inside == 1 && closest != nullptr) std::copy_n(x, 3, closest);
    return inside;
  }

  void Contour(double value, vtkDataArray* scalars, vtkIncrementalPointLocator* locator,
               vtkCellArray* vertices, vtkCellArray* lines, vtkCellArray* polygons, vtkPointData* points_in,
               vtkPointData* points_out, vtkCellData* cells_in, vtkIdType cell,
               vtkCellData* cells_out) override {
    if (!this->has_tiles())
      return vtkPolyhedron::Contour(value, scalars, locator, vertices, lines, polygons, points_in, points_out,
                                    cells_in, cell, cells_out);
    std::vector<double> heights(this->GetNumberOfPoints());
    for (Index i = 0; i < count(heights); ++i) heights[i] = scalars->GetComponent(i, 0) - value;
    const vtkIdType before = (vertices == nullptr ? 0 : vertices->GetNumberOfCells()) +
                             (lines == nullptr ? 0 : lines->GetNumberOfCells());
    const auto add_point = [&](const Vec3& point, double* weights) {
      vtkIdType id = 0;
      if (locator->InsertUniquePoint(std::array{point.x, point.y, point.z}.data(), id) != 0 &&
          points_out != nullptr)
        points_out->InterpolatePoint(points_in, id, this->PointIds, weights);
      return id;
    };
    tiles_.cut(heights, add_point, [&](const std::array<vtkIdType, 3>& triangle) {
      const vtkIdType added = before + polygons->InsertNextCell(3, triangle.data());
      if (cells_out != nullptr) cells_out->CopyData(cells_in, cell, added);
    });
  }

 private:
  bool has_tiles() {
    if (!is_tiled_) is_tiled_ = tiles_.tile(*this);
    return *is_tiled_;
  }

  TiledCell tiles_;
  std::optional<bool> is_tiled_;
};

/// VTK has no factory for cells, and keeps those of a generic cell protected.
class CellStoreAccess : vtkGenericCell {
 public:
  template <class Exact>
  static Exact& replace(vtkGenericCell& generic, int type) {
    vtkCell*& stored = (generic.*&CellStoreAccess::CellStore)[type];
    if (auto* exact = dynamic_cast<Exact*>(stored)) return *exact;
    generic.SetCellTypeToEmptyCell();
    if (stored != nullptr) stored->Delete();
    Exact* exact = Exact::New();
    stored = exact;
    return *exact;
  }
};

}  // namespace

void use_exact_cells(vtkGenericCell& cell, int type, bool has_solids) {
  if (type == VTK_TRIANGLE)
    CellStoreAccess::replace<Flat<vtkTriangle>>(cell, type).is_among_solids = has_solids;
  if (type == VTK_QUAD) CellStoreAccess::replace<Flat<vtkQuad>>(cell, type).is_among_solids = has_solids;
  if (type == VTK_POLYGON) CellStoreAccess::replace<ExactPolygon>(cell, type).is_among_solids = has_solids;
  if (type == VTK_POLYHEDRON) CellStoreAccess::replace<ExactPolyhedron>(cell, type);
}

}  // namespace vem::pipeline
