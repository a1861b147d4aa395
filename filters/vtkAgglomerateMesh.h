#ifndef vtkAgglomerateMesh_h
#define vtkAgglomerateMesh_h

#include <vector>

#include "vtkVEMFilter.h"

/// Merges cells, or cuts their space, into a far smaller mesh of polygons or polyhedra.
///
/// Port 0 is that mesh, with the input's data, the cell arrays AgglomerateId, MergedCells and Quality, and
/// vtkVEMQuality's field arrays and InputInteriorDOFs. The field array MixedArrays, if there is one, names
/// the cell arrays in which unlike values were merged. Port 1 is the input with AgglomerateId.
class VTKPARAVEMFILTERS_EXPORT vtkAgglomerateMesh : public vtkVEMFilter {
 public:
  static vtkAgglomerateMesh* New();
  vtkTypeMacro(vtkAgglomerateMesh, vtkVEMFilter);

  /// 0 is Quality, 1 METIS, 2 Repair and 3 Cut. The other settings are those of vem::AgglomerateOptions.
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);
  vtkSetMacro(TargetPercent, double);
  vtkGetMacro(TargetPercent, double);
  vtkSetMacro(QualityWeights, bool);
  vtkGetMacro(QualityWeights, bool);
  vtkSetMacro(RepairBelow, double);
  vtkGetMacro(RepairBelow, double);
  vtkSetMacro(Simplify, bool);
  vtkGetMacro(Simplify, bool);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);

  /// Cell arrays across whose changes of value nothing is merged.
  void AddRegionArray(const char* name);
  void ClearRegionArrays();
  /// Without any, the cell arrays that look like materials take their place.
  vtkSetMacro(DetectRegions, bool);
  vtkGetMacro(DetectRegions, bool);

  /// A cell array of error indicators. Cells stay small where it is large.
  vtkSetStdStringFromCharMacro(ErrorArray);
  vtkGetCharFromStdStringMacro(ErrorArray);

  /// For Cut: the size and the layers of vem::CutOptions.
  vtkSetMacro(CutSize, double);
  vtkGetMacro(CutSize, double);
  vtkSetMacro(CutLayers, int);
  vtkGetMacro(CutLayers, int);

 protected:
  vtkAgglomerateMesh();

  void Execute(vem::pipeline::Run& run) override;

 private:
  int Method = 0;
  double TargetPercent = 20;
  bool QualityWeights = true;
  double RepairBelow = 0.1;
  bool Simplify = true;
  int Seed = 1;
  bool DetectRegions = true;
  std::vector<std::string> RegionArrays;
  std::string ErrorArray;
  double CutSize = 0;
  int CutLayers = 2;
};

#endif
