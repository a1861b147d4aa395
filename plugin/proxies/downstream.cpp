#include "plugin/proxies/downstream.hpp"

#include <vtkClientServerStream.h>
#include <vtkDataObject.h>
#include <vtkDataSetAttributes.h>
#include <vtkNew.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSession.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>

#include <array>
#include <string_view>

namespace vem::client {
namespace {

std::string_view text_of(const char* text) { return text == nullptr ? "" : text; }

vtkPVDataInformation* input_data(vtkSMProxy& proxy) {
  const vtkSMPropertyHelper input(&proxy, "Input");
  auto* source = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
  return source == nullptr ? nullptr : source->GetDataInformation(input.GetOutputPort());
}

/// The others are ids, or so much larger that they would flatten it.
void show_only_u(vtkSMProxy& chart) {
  vtkSMPropertyHelper series(&chart, "SeriesVisibility");
  const auto is_u = [&](unsigned place) {
    const std::string_view name = text_of(series.GetAsString(place));
    return name == "u" || name.starts_with("u (") || name.starts_with("avg(u)");
  };
  bool has_u = false;
  for (unsigned place = 0; place + 1 < series.GetNumberOfElements(); place += 2) has_u |= is_u(place);
  for (unsigned place = 0; has_u && place + 1 < series.GetNumberOfElements(); place += 2)
    series.Set(place + 1, is_u(place) ? "1" : "0");
}

}  // namespace

vtkSMProxy* nearest_of_ours(vtkSMProxy* proxy) {
  if (proxy == nullptr || proxy->GetProperty("Input") == nullptr) return nullptr;
  const vtkSMPropertyHelper inputs(proxy, "Input");
  for (unsigned i = 0; i < inputs.GetNumberOfElements(); ++i) {
    vtkSMProxy* input = inputs.GetAsProxy(i);
    if (input != nullptr && input->IsA("vtkSMVEMSourceProxy") != 0) return input;
    if (vtkSMProxy* earlier = nearest_of_ours(input)) return earlier;
  }
  return nullptr;
}

void suit_display(vtkSMProxy& display) {
  if (display.GetProperty("Triangulate") != nullptr) vtkSMPropertyHelper(&display, "Triangulate").Set(1);
  if (display.GetProperty("SeriesVisibility") != nullptr) show_only_u(display);
  display.UpdateVTKObjects();
}

void label_chart(vtkSMProxy& chart, const std::string& title) {
  if (chart.GetProperty("SeriesLabel") == nullptr) return;
  vtkSMPropertyHelper(&chart, "SeriesLabel").SetStatus("u", title.c_str());
  chart.UpdateVTKObjects();
}

void suit_marker(vtkSMProxy& display) {
  if (display.GetProperty("RenderPointsAsSpheres") == nullptr) return;
  constexpr std::array green{0.1, 0.9, 0.2};
  for (const char* colour : {"AmbientColor", "DiffuseColor"})
    vtkSMPropertyHelper(&display, colour).Set(green.data(), 3);
  vtkSMPropertyHelper(&display, "RenderPointsAsSpheres").Set(1);
  vtkSMPropertyHelper(&display, "PointSize").Set(14);
  vtkSMPropertyHelper(&display, "Pickable").Set(0);
  display.UpdateVTKObjects();
}

void mend_surface(vtkSMProxy& display) {
  // The part of a display that draws surfaces is the owner of this property.
  vtkSMProperty* property = display.GetProperty("Triangulate");
  vtkSMProxy* surface = property == nullptr ? nullptr : property->GetParent();
  if (surface == nullptr) return;
  surface->UpdateVTKObjects();
  const vtkClientServerID mender(surface->GetGlobalID());
  vtkClientServerStream stream;
  stream << vtkClientServerStream::New << "vtkVEMSurfaceMender" << mender << vtkClientServerStream::End;
  stream << vtkClientServerStream::Invoke << mender << "Watch" << VTKOBJECT(surface)
         << vtkClientServerStream::End;
  stream << vtkClientServerStream::Delete << mender << vtkClientServerStream::End;
  display.GetSession()->ExecuteStream(vtkPVSession::DATA_SERVER, stream);
}

bool colour_late(vtkSMProxy& display) {
  vtkPVDataInformation* data = input_data(display);
  vtkSMPropertyHelper colouring(&display, "ColorArrayName");
  if (data == nullptr || !text_of(colouring.GetInputArrayNameToProcess()).empty()) return true;
  if (data->GetNumberOfCells() == 0) return false;
  for (const int association : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkPVArrayInformation* array =
        data->GetAttributeInformation(association)->GetAttributeInformation(vtkDataSetAttributes::SCALARS);
    if (array == nullptr) continue;
    colouring.SetInputArrayToProcess(association, array->GetName());
    vtkNew<vtkSMTransferFunctionManager> maps;
    for (const auto& [property, map] :
         {std::pair{"LookupTable",
                    maps->GetColorTransferFunction(array->GetName(), display.GetSessionProxyManager())},
          {"ScalarOpacityFunction",
           maps->GetOpacityTransferFunction(array->GetName(), display.GetSessionProxyManager())}}) {
      if (display.GetProperty(property) == nullptr) continue;
      vtkSMPropertyHelper(&display, property).Set(map);
      vtkSMTransferFunctionProxy::RescaleTransferFunction(map, array->GetComponentRange(0), true);
    }
    display.UpdateVTKObjects();
    break;
  }
  return true;
}

void suit_glyph(vtkSMProxy& filter, bool always) {
  if (filter.GetProperty("OrientationArray") == nullptr || filter.GetProperty("ScaleArray") == nullptr)
    return;
  vtkSMPropertyHelper orientation(&filter, "OrientationArray");
  vtkSMPropertyHelper scale(&filter, "ScaleArray");
  if (text_of(orientation.GetInputArrayNameToProcess()) != "Flux") return;
  // In Python the defaults are those for the active source, which may be another port.
  if (vtkPVDataInformation* data = input_data(filter);
      data != nullptr &&
      data->GetArrayInformation("Flux", orientation.GetInputArrayAssociation()) == nullptr) {
    for (const int association : {vtkDataObject::POINT, vtkDataObject::CELL}) {
      if (data->GetArrayInformation("Flux", association) != nullptr)
        orientation.SetInputArrayToProcess(association, "Flux");
    }
  }
  if (text_of(scale.GetInputArrayNameToProcess()) == "u" &&
      (always || orientation.GetInputArrayAssociation() != scale.GetInputArrayAssociation()))
    scale.SetInputArrayToProcess(vtkDataObject::POINT, "No scale array");
  filter.UpdateVTKObjects();
}

}  // namespace vem::client
