#include "plugin/proxies/wireframe_ids.hpp"

#if __has_include(<vtkRecoverGeometryWireframe.h>)

#include <vtkGeometryRepresentation.h>
#include <vtkPVGeometryFilter.h>
#include <vtkRecoverGeometryWireframe.h>

namespace {

// Neither class has a getter for its part.
struct OpenRepresentation : vtkGeometryRepresentation {
  using vtkGeometryRepresentation::GeometryFilter;
};
struct OpenGeometryFilter : vtkPVGeometryFilter {
  using vtkPVGeometryFilter::RecoverWireframeFilter;
};

}  // namespace

void vem::client::name_wireframe_ids(vtkAlgorithm& representation) {
  auto* geometry = vtkGeometryRepresentation::SafeDownCast(&representation);
  if (geometry == nullptr) return;
  auto* filter = vtkPVGeometryFilter::SafeDownCast(geometry->*&OpenRepresentation::GeometryFilter);
  if (filter == nullptr) return;
  (filter->*&OpenGeometryFilter::RecoverWireframeFilter)
      ->SetCellIdsAttribute("RecoverWireframeOriginalFaceIds");
}

#else

void vem::client::name_wireframe_ids(vtkAlgorithm& /*representation*/) {}

#endif
