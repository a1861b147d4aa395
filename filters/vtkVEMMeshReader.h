#ifndef vtkVEMMeshReader_h
#define vtkVEMMeshReader_h

#include "vtkVEMAlgorithm.h"

/// Reads Gmsh's .msh, .off, ASCII .ovm, and RF meshes (.ele with .node). With several ranks, the first has
/// all of the mesh.
class VTKPARAVEMFILTERS_EXPORT vtkVEMMeshReader : public vtkVEMAlgorithm {
 public:
  static vtkVEMMeshReader* New();
  vtkTypeMacro(vtkVEMMeshReader, vtkVEMAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// Leaves Fluent's .msh files to ParaView's reader.
  static int CanReadFile(const char* path);

 protected:
  vtkVEMMeshReader();

  void Execute(vem::pipeline::Run& run) override;

 private:
  std::string FileName;
};

#endif
