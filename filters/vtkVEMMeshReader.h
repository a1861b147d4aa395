#ifndef vtkVEMMeshReader_h
#define vtkVEMMeshReader_h

#include "vtkVEMAlgorithm.h"

/// Reads a mesh file, or meshes a CAD file, by its extension. With several ranks, the first has all of the
/// mesh.
class VTKPARAVEMFILTERS_EXPORT vtkVEMMeshReader : public vtkVEMAlgorithm {
 public:
  static vtkVEMMeshReader* New();
  vtkTypeMacro(vtkVEMMeshReader, vtkVEMAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// These two are for CAD files. See vem::CadOptions.
  vtkSetMacro(MeshSize, double);
  vtkGetMacro(MeshSize, double);
  vtkSetMacro(Curved, bool);
  vtkGetMacro(Curved, bool);

  /// Leaves the .inp files of AVS to ParaView's reader.
  static int CanReadFile(const char* path);

 protected:
  vtkVEMMeshReader();

  void Execute(vem::pipeline::Run& run) override;

 private:
  std::string FileName;
  double MeshSize = 0;
  bool Curved = true;
};

#endif
