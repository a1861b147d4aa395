#ifndef vtkVEMTestMesh_h
#define vtkVEMTestMesh_h

#include "vtkVEMAlgorithm.h"

/// Makes a random mesh of the unit square or cube. With several ranks, the first has all of it.
class VTKPARAVEMFILTERS_EXPORT vtkVEMTestMesh : public vtkVEMAlgorithm {
 public:
  static vtkVEMTestMesh* New();
  vtkTypeMacro(vtkVEMTestMesh, vtkVEMAlgorithm);

  /// 0 is Tri, 1 Quad, 2 Tet, 3 Hex and 4 Voronoi.
  vtkSetMacro(Type, int);
  vtkGetMacro(Type, int);
  /// About how many cells lie along a side.
  vtkSetMacro(Resolution, int);
  vtkGetMacro(Resolution, int);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);

 protected:
  vtkVEMTestMesh();

  void Execute(vem::pipeline::Run& run) override;

 private:
  int Type = 0;
  int Resolution = 16;
  int Seed = 1;
};

#endif
