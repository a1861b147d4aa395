#include "filters/exact_cells.hpp"

#include <vtkBezierCurve.h>
#include <vtkBezierQuadrilateral.h>
#include <vtkBezierTriangle.h>
#include <vtkBiQuadraticQuad.h>
#include <vtkBiQuadraticQuadraticHexahedron.h>
#include <vtkBiQuadraticQuadraticWedge.h>
#include <vtkBiQuadraticTriangle.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCubicLine.h>
#include <vtkGenericCell.h>
#include <vtkIncrementalPointLocator.h>
#include <vtkLagrangeCurve.h>
#include <vtkLagrangeQuadrilateral.h>
#include <vtkLagrangeTriangle.h>
#include <vtkLine.h>
#include <vtkObjectFactory.h>
#include <vtkPixel.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyLine.h>
#include <vtkPolygon.h>
#include <vtkPolyhedron.h>
#include <vtkQuad.h>
#include <vtkQuadraticEdge.h>
#include <vtkQuadraticHexahedron.h>
#include <vtkQuadraticLinearQuad.h>
#include <vtkQuadraticLinearWedge.h>
#include <vtkQuadraticPolygon.h>
#include <vtkQuadraticQuad.h>
#include <vtkQuadraticTriangle.h>
#include <vtkQuadraticWedge.h>
#include <vtkTriQuadraticHexahedron.h>
#include <vtkTriangle.h>
#include <vtkTriangleStrip.h>
#include <vtkWedge.h>

#include <algorithm>
#include <optional>

#include <vtkLagrangeTetra.h>
#include "vem/geometry/inverse_map.hpp"
#include "vem/output/tiled_cell.hpp"

namespace vem::pipeline {
namespace {

/// VTK's faces and lines claim any place in their bounding box that is beside them. Among cells of a higher
/// dimension, that takes it from the one that holds it.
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
    return inside == 1 && is_boundary && distance2 > slack * this->GetLength2() ? 0 : inside;
  }

  bool is_boundary = false;
};

/// VTK finds a place in the flat pieces of a Lagrange simplex, and then drops it for being off the curved
/// cell.
template <class Base>
class Inverted : public Base {
 public:
  static Inverted* New() { VTK_STANDARD_NEW_BODY(Inverted); }

  int EvaluatePosition(const double* x, double* closest, int& part, double* parametric, double& distance2,
                       double* weights) override {
    const auto locate = [&](const Vec3& shares) {
      std::array<double, 3> at{};
      this->EvaluateLocation(part, std::array{shares.x, shares.y, shares.z}.data(), at.data(), weights);
      return Vec3{at[0], at[1], at[2]};
    };
    CurvedSimplex corners{this->GetCellDimension()};
    for (int i = 0; i <= corners.dimension; ++i) {
      const double* corner = this->Points->GetPoint(i);
      corners.corners[i] = {corner[0], corner[1], corner[2]};
    }
    const Vec3 place{x[0], x[1], x[2]};
    const std::optional<Vec3> shares = find_shares(corners, locate, place);
    if (!shares) return Base::EvaluatePosition(x, closest, part, parametric, distance2, weights);
    const Vec3 found = locate(*shares);
    for (int axis = 0; axis < 3; ++axis) parametric[axis] = (*shares)[axis];
    for (int axis = 0; axis < 3 && closest != nullptr; ++axis) closest[axis] = found[axis];
    distance2 = squared_norm(found - place);
    part = 0;
    return 1;
  }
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

/// VTK cuts these solids into tetrahedra wrongly or not at all, which spoils volumes and integrals. Their
/// first points make a `Simpler` cell, which it cuts rightly.
template <class Base, class Simpler>
class Recut : public Base {
 public:
  static Recut* New() { VTK_STANDARD_NEW_BODY(Recut); }

  int Triangulate(int index, vtkIdList* ids, vtkPoints* points) override {
    for (vtkIdType i = 0; i < simpler_->GetNumberOfPoints(); ++i) {
      simpler_->PointIds->SetId(i, this->PointIds->GetId(i));
      simpler_->Points->SetPoint(i, this->Points->GetPoint(i));
    }
    return simpler_->Triangulate(index, ids, points);
  }

 private:
  vtkNew<Simpler> simpler_;
};

/// Later versions of VTK build all their ways of cutting on this one.
template <class Base, class Simpler>
requires requires(Base& cell) { cell.TriangulateLocalIds(0, nullptr); }
class Recut<Base, Simpler> : public Base {
 public:
  static Recut* New() { VTK_STANDARD_NEW_BODY(Recut); }

  int TriangulateLocalIds(int index, vtkIdList* ids) override {
    for (vtkIdType i = 0; i < simpler_->GetNumberOfPoints(); ++i)
      simpler_->Points->SetPoint(i, this->Points->GetPoint(i));
    return simpler_->TriangulateLocalIds(index, ids);
  }

 private:
  vtkNew<Simpler> simpler_;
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

template <class Exact>
void use(vtkGenericCell& cell, int type) {
  CellStoreAccess::replace<Exact>(cell, type);
}

template <class Exact>
void use_flat(vtkGenericCell& cell, int type, bool is_boundary) {
  CellStoreAccess::replace<Exact>(cell, type).is_boundary = is_boundary;
}

}  // namespace

void use_exact_cells(vtkGenericCell& cell, int type, bool is_boundary) {
  switch (type) {
    case VTK_LINE:
      return use_flat<Flat<vtkLine>>(cell, type, is_boundary);
    case VTK_POLY_LINE:
      return use_flat<Flat<vtkPolyLine>>(cell, type, is_boundary);
    case VTK_QUADRATIC_EDGE:
      return use_flat<Flat<vtkQuadraticEdge>>(cell, type, is_boundary);
    case VTK_CUBIC_LINE:
      return use_flat<Flat<vtkCubicLine>>(cell, type, is_boundary);
    case VTK_LAGRANGE_CURVE:
      return use_flat<Flat<vtkLagrangeCurve>>(cell, type, is_boundary);
    case VTK_BEZIER_CURVE:
      return use_flat<Flat<vtkBezierCurve>>(cell, type, is_boundary);
    case VTK_TRIANGLE:
      return use_flat<Flat<vtkTriangle>>(cell, type, is_boundary);
    case VTK_TRIANGLE_STRIP:
      return use_flat<Flat<vtkTriangleStrip>>(cell, type, is_boundary);
    case VTK_QUADRATIC_TRIANGLE:
      return use_flat<Flat<vtkQuadraticTriangle>>(cell, type, is_boundary);
    case VTK_BIQUADRATIC_TRIANGLE:
      return use_flat<Flat<vtkBiQuadraticTriangle>>(cell, type, is_boundary);
    case VTK_LAGRANGE_TRIANGLE:
      return use_flat<Flat<Inverted<vtkLagrangeTriangle>>>(cell, type, is_boundary);
    case VTK_LAGRANGE_TETRAHEDRON:
      return use<Inverted<vtkLagrangeTetra>>(cell, type);
    case VTK_BEZIER_TRIANGLE:
      return use_flat<Flat<vtkBezierTriangle>>(cell, type, is_boundary);
    case VTK_PIXEL:
      return use_flat<Flat<vtkPixel>>(cell, type, is_boundary);
    case VTK_QUAD:
      return use_flat<Flat<vtkQuad>>(cell, type, is_boundary);
    case VTK_QUADRATIC_QUAD:
      return use_flat<Flat<vtkQuadraticQuad>>(cell, type, is_boundary);
    case VTK_BIQUADRATIC_QUAD:
      return use_flat<Flat<vtkBiQuadraticQuad>>(cell, type, is_boundary);
    case VTK_QUADRATIC_LINEAR_QUAD:
      return use_flat<Flat<vtkQuadraticLinearQuad>>(cell, type, is_boundary);
    case VTK_LAGRANGE_QUADRILATERAL:
      return use_flat<Flat<vtkLagrangeQuadrilateral>>(cell, type, is_boundary);
    case VTK_BEZIER_QUADRILATERAL:
      return use_flat<Flat<vtkBezierQuadrilateral>>(cell, type, is_boundary);
    case VTK_QUADRATIC_POLYGON:
      return use_flat<Flat<vtkQuadraticPolygon>>(cell, type, is_boundary);
    case VTK_POLYGON:
      return use_flat<ExactPolygon>(cell, type, is_boundary);
    case VTK_POLYHEDRON:
      return use<ExactPolyhedron>(cell, type);
    case VTK_TRIQUADRATIC_HEXAHEDRON:
      return use<Recut<vtkTriQuadraticHexahedron, vtkQuadraticHexahedron>>(cell, type);
    case VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON:
      return use<Recut<vtkBiQuadraticQuadraticHexahedron, vtkQuadraticHexahedron>>(cell, type);
    case VTK_BIQUADRATIC_QUADRATIC_WEDGE:
      return use<Recut<vtkBiQuadraticQuadraticWedge, vtkQuadraticWedge>>(cell, type);
    case VTK_QUADRATIC_LINEAR_WEDGE:
      return use<Recut<vtkQuadraticLinearWedge, vtkWedge>>(cell, type);
    default:
      return;
  }
}

bool is_cut_wrongly(int type) {
  return type == VTK_TRIQUADRATIC_HEXAHEDRON || type == VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON ||
         type == VTK_BIQUADRATIC_QUADRATIC_WEDGE || type == VTK_QUADRATIC_LINEAR_WEDGE;
}

}  // namespace vem::pipeline
