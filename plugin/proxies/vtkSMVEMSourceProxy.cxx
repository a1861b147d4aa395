#include "vtkSMVEMSourceProxy.h"

#include <vtkClientServerStream.h>
#include <vtkCommand.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkPVSession.h>
#include <vtkSMInputProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMTrace.h>

#include <iomanip>
#include <sstream>
#include <string_view>
#include <utility>

#include <vtkNew.h>
#include <vtkSMProxyIterator.h>
#include "plugin/proxies/colour_maps.hpp"
#include "plugin/proxies/downstream.hpp"
#include "plugin/proxies/legends.hpp"
#include "plugin/proxies/python_trace.hpp"
#include "vem/base/error.hpp"
#include "vem/io/text_output.hpp"

vtkStandardNewMacro(vtkSMVEMSourceProxy);

namespace {

std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

}  // namespace

vtkSMVEMSourceProxy::~vtkSMVEMSourceProxy() {
  if (this->Manager != nullptr) this->Manager->RemoveObserver(this->Observer);
}

void vtkSMVEMSourceProxy::CreateVTKObjects() {
  this->Superclass::CreateVTKObjects();
  if (this->Manager != nullptr || this->GetLocation() == 0) return;
  this->Manager = this->GetSessionProxyManager();
  this->Observer =
      this->Manager->AddObserver(vtkCommand::RegisterEvent, this, &vtkSMVEMSourceProxy::OnProxyRegistered);
}

vtkSMProperty* vtkSMVEMSourceProxy::GetProperty(const char* name) {
  // Nothing announces a trace or a Python state, but both come here before they write a property.
  if (vtkSMTrace::GetActiveTracer() != nullptr) vem::client::mend_python_trace();
  return this->Superclass::GetProperty(name);
}

void vtkSMVEMSourceProxy::UpdateVTKObjects() {
  this->Superclass::UpdateVTKObjects();
  this->ReportSpareStrings("BoundaryConditions", 4, "SetSpareBoundaryStrings", this->SpareBoundaryStrings);
  this->ReportSpareStrings("Materials", 5, "SetSpareMaterialStrings", this->SpareMaterialStrings);
  this->ReportSpareStrings("Tables", 2, "SetSpareTableStrings", this->SpareTableStrings);
}

void vtkSMVEMSourceProxy::ReportSpareStrings(const char* table, unsigned int columns, const char* setter,
                                             unsigned int& reported) {
  if (this->GetProperty(table) == nullptr || this->GetLocation() == 0) return;
  const unsigned int spare = vtkSMPropertyHelper(this, table).GetNumberOfElements() % columns;
  if (spare == reported) return;
  reported = spare;
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << setter << static_cast<int>(spare)
         << vtkClientServerStream::End;
  this->ExecuteStream(stream);
}

void vtkSMVEMSourceProxy::ForgetAbortedRun() {
  if (this->GetProperty("Summary") == nullptr) return;
  const char* summary = vtkSMPropertyHelper(this, "Summary").GetAsString();
  if (summary == nullptr || !std::string_view(summary).starts_with(vem::Aborted().what())) return;
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << "Modified" << vtkClientServerStream::End;
  this->ExecuteStream(stream);
  this->MarkModified(this);
}

void vtkSMVEMSourceProxy::UpdatePipeline() {
  if (this->RunsAgainAfterAbort) this->ForgetAbortedRun();
  this->Superclass::UpdatePipeline();
}

void vtkSMVEMSourceProxy::UpdatePipeline(double time) {
  if (this->RunsAgainAfterAbort) this->ForgetAbortedRun();
  this->Superclass::UpdatePipeline(time);
}

void vtkSMVEMSourceProxy::PostUpdateData(bool usingCache) {
  this->Superclass::PostUpdateData(usingCache);
  this->HasRun = true;
  if (vtkSMProperty* summary = this->GetProperty("Summary")) this->UpdatePropertyInformation(summary);
  for (const vtkWeakPointer<vtkSMProxy>& display : std::exchange(this->Uncoloured, {})) {
    if (display != nullptr && !vem::client::colour_late(*display)) this->Uncoloured.push_back(display);
  }
  this->NameCategories();
  this->FollowTemperatureUnit();
}

void vtkSMVEMSourceProxy::AddConsumer(vtkSMProperty* property, vtkSMProxy* proxy) {
  this->Superclass::AddConsumer(property, proxy);
  auto* input = vtkSMInputProperty::SafeDownCast(property);
  if (input == nullptr || proxy == nullptr || proxy->GetXMLName() == nullptr || !this->IsSolve() ||
      this->Manager == nullptr || this->GetSessionProxyManager()->GetInLoadXMLState())
    return;
  // ParaView attaches the first to every port, and Fetch the others.
  const std::string_view name = proxy->GetXMLName();
  if (name == "PVExtractSelection" || name == "ReductionFilter" || name == "DataMover") return;
  vtkSMPropertyHelper sampling(this, "SampleField");
  for (unsigned int i = 0; i < input->GetNumberOfProxies() && sampling.GetAsInt() == 0; ++i) {
    if (input->GetProxy(i) != this || input->GetOutputPortForConnection(i) != FieldPort) continue;
    sampling.Set(1);
    this->UpdateVTKObjects();
    // The consumer takes its defaults from the data.
    if (this->HasRun) this->UpdatePipeline();
  }
}

std::string vtkSMVEMSourceProxy::Ask(const vtkClientServerStream& question) {
  this->ExecuteStream(question);
  const vtkClientServerStream& result = this->GetLastResult(vtkPVSession::DATA_SERVER_ROOT);
  const char* answer = nullptr;
  if (result.GetCommand(0) == vtkClientServerStream::Reply) result.GetArgument(0, 0, &answer);
  return answer == nullptr ? "" : answer;
}

std::vector<std::string> vtkSMVEMSourceProxy::ListPlaces(bool of_faces) {
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << "ListPlaces" << static_cast<int>(of_faces)
         << vtkClientServerStream::End;
  return lines_of(this->Ask(stream));
}

std::string vtkSMVEMSourceProxy::DescribeClick(const double sight[6], const double bounds[6], bool of_faces) {
  std::string points;
  vem::append_points(std::array<vem::Vec3, 4>{{{sight[0], sight[1], sight[2]},
                                               {sight[3], sight[4], sight[5]},
                                               {bounds[0], bounds[2], bounds[4]},
                                               {bounds[1], bounds[3], bounds[5]}}},
                     points);
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << "DescribeClick" << points.c_str()
         << static_cast<int>(of_faces) << vtkClientServerStream::End;
  return this->Ask(stream);
}

std::vector<std::string> vtkSMVEMSourceProxy::AskForLines(const char* method) {
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << method << vtkClientServerStream::End;
  return lines_of(this->Ask(stream));
}

std::string vtkSMVEMSourceProxy::DescribeSelection(vtkSMSourceProxy* source, unsigned int port,
                                                   const double eye[3]) {
  vtkSMSourceProxy* selected = source == nullptr ? nullptr : source->GetSelectionOutput(port);
  if (selected == nullptr || source->GetSelectionInput(port) == nullptr) return "";
  selected->UpdatePipeline();
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << "DescribeSelection" << VTKOBJECT(selected)
         << eye[0] << eye[1] << eye[2] << vtkClientServerStream::End;
  return this->Ask(stream);
}

void vtkSMVEMSourceProxy::NameCategories() {
  vtkSMSessionProxyManager* manager = this->GetSessionProxyManager();
  if (!this->HasRun || manager == nullptr) return;
  const auto map_of = [&](const std::string& array) {
    return manager->GetProxy("lookup_tables", (array + ".PVLookupTable").c_str());
  };
  if (vtkSMProxy* rows = map_of("Row"); rows != nullptr && this->IsSolve())
    vem::client::number_categories(*rows, vem::client::labels_of_rows(*this));
  if (vtkSMProxy* parts = map_of("PartId"); parts != nullptr && this->IsSolve())
    vem::client::number_categories(*parts, this->AskForLines("GetPartNames"));
  vtkSMProxy* map = map_of("GroupKey");
  if (map == nullptr) return;
  for (const std::string& line : this->AskForLines("GetGroupNames")) {
    std::istringstream words(line);
    std::string key;
    words >> key;
    std::string label;
    for (std::string name; words >> std::quoted(name);) label += (label.empty() ? "" : ", ") + name;
    vem::client::add_category(*map, key, label);
  }
}

void vtkSMVEMSourceProxy::FollowTemperatureUnit() {
  if (!this->IsSolve() || this->GetSessionProxyManager() == nullptr) return;
  const vtkNew<vtkSMProxyIterator> legends;
  legends->SetSessionProxyManager(this->GetSessionProxyManager());
  legends->SetModeToOneGroup();
  for (legends->Begin("scalar_bars"); legends->IsAtEnd() == 0; legends->Next())
    vem::client::title_legend(*legends->GetProxy(), *this);
}

void vtkSMVEMSourceProxy::OnDisplayRegistered(vtkSMProxy* display) {
  vem::client::mend_surface(*display);
  // A state file says for itself how it is shown.
  if (this->GetSessionProxyManager()->GetInLoadXMLState()) return;
  vem::client::suit_display(*display);
  const vtkSMPropertyHelper input(display, "Input");
  if (this->IsSolve()) vem::client::label_chart(*display, vem::client::title_of("u", *this));
  if (input.GetAsProxy() == this && input.GetOutputPort() == HotSpotPort)
    return vem::client::suit_marker(*display);
  if (display->GetProperty("ColorArrayName") != nullptr && input.GetAsProxy() == this &&
      this->GetDataInformation(input.GetOutputPort())->GetNumberOfCells() == 0)
    this->Uncoloured.emplace_back(display);
}

void vtkSMVEMSourceProxy::OnProxyRegistered(vtkObject* /*manager*/, unsigned long /*event*/, void* data) {
  const auto& registered = *static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(data);
  if (registered.Type != vtkSMProxyManager::RegisteredProxyInformation::PROXY) return;
  const std::string_view group = registered.GroupName;
  if (group == "representations" && vem::client::nearest_of_ours(registered.Proxy) == this)
    this->OnDisplayRegistered(registered.Proxy);
  if (this->GetSessionProxyManager()->GetInLoadXMLState()) return;
  if (group == "sources" && vem::client::nearest_of_ours(registered.Proxy) == this)
    vem::client::suit_glyph(*registered.Proxy, false);
  if (group == "scalar_bars") vem::client::suit_legend_of_groups(*registered.Proxy);
  if (group == "scalar_bars" && this->IsSolve()) vem::client::title_legend(*registered.Proxy, *this);
  if (group != "lookup_tables") return;
  const std::string_view name = registered.ProxyName;
  vem::client::style_colour_map(*registered.Proxy, name.substr(0, name.find('.')));
  this->NameCategories();
}
