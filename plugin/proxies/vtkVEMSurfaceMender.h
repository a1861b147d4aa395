#ifndef vtkVEMSurfaceMender_h
#define vtkVEMSurfaceMender_h

#include <vtkObject.h>

#include "vtkParaVEMProxiesModule.h"

class vtkAlgorithm;

/// ParaView draws both a boundary cell and the face of the solid under it, and rounding decides which of them
/// each pixel shows. This gives the two the same values in the surface that is drawn, and changes no data:
/// the boundary cell's, but the solid's for our own arrays and where the boundary cell has NaN or -1.
class VTKPARAVEMPROXIES_EXPORT vtkVEMSurfaceMender : public vtkObject {
 public:
  static vtkVEMSurfaceMender* New();
  vtkTypeMacro(vtkVEMSurfaceMender, vtkObject);

  /// Mends every surface that this geometry representation makes from now on.
  void Watch(vtkAlgorithm* representation);

 protected:
  vtkVEMSurfaceMender() = default;
};

#endif
