#ifndef vtkSMVEMExpressionDomain_h
#define vtkSMVEMExpressionDomain_h

#include <vtkSMDomain.h>

#include "vtkParaVEMProxiesModule.h"

/// Lets a Comparative View or an animation write its numbers into a property that holds expressions.
class VTKPARAVEMPROXIES_EXPORT vtkSMVEMExpressionDomain : public vtkSMDomain {
 public:
  static vtkSMVEMExpressionDomain* New();
  vtkTypeMacro(vtkSMVEMExpressionDomain, vtkSMDomain);

  void SetAnimationValue(vtkSMProperty* property, int index, double value) override;

 protected:
  vtkSMVEMExpressionDomain() = default;
};

#endif
