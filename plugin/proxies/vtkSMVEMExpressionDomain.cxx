#include "vtkSMVEMExpressionDomain.h"

#include <vtkObjectFactory.h>
#include <vtkSMStringVectorProperty.h>

#include "vem/problem/parameters.hpp"

vtkStandardNewMacro(vtkSMVEMExpressionDomain);

void vtkSMVEMExpressionDomain::SetAnimationValue(vtkSMProperty* property, int index, double value) {
  auto* texts = vtkSMStringVectorProperty::SafeDownCast(property);
  if (texts != nullptr && index >= 0) texts->SetElement(index, vem::number_text(value).c_str());
}
