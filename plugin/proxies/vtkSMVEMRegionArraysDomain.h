#ifndef vtkSMVEMRegionArraysDomain_h
#define vtkSMVEMRegionArraysDomain_h

#include <vtkSMArrayListDomain.h>

#include "vtkParaVEMProxiesModule.h"

/// The input's cell arrays without our own, with those first that are likely to be materials.
class VTKPARAVEMPROXIES_EXPORT vtkSMVEMRegionArraysDomain : public vtkSMArrayListDomain {
 public:
  static vtkSMVEMRegionArraysDomain* New();
  vtkTypeMacro(vtkSMVEMRegionArraysDomain, vtkSMArrayListDomain);

 protected:
  vtkSMVEMRegionArraysDomain() = default;

  void SetStrings(const std::vector<std::string>& strings) override;
};

#endif
