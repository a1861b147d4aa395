#ifndef vtkVEMMeshWriter_h
#define vtkVEMMeshWriter_h

#include "vtkVEMFilter.h"

/// Writes the tidied mesh, without its arrays, as .off (2D) or ASCII .ovm. A failure leaves an existing file
/// whole.
class VTKPARAVEMFILTERS_EXPORT vtkVEMMeshWriter : public vtkVEMFilter {
 public:
  static vtkVEMMeshWriter* New();
  vtkTypeMacro(vtkVEMMeshWriter, vtkVEMFilter);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  void Write();

 protected:
  vtkVEMMeshWriter();

  void Execute(vem::pipeline::Run& run) override;

 private:
  std::string FileName;
};

#endif
