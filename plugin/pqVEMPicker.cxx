#include "pqVEMPicker.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <vtkActor.h>
#include <vtkCellArray.h>
#include <vtkCollection.h>
#include <vtkPVDataInformation.h>
#include <vtkPVRenderView.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <QApplication>
#include <QMouseEvent>
#include <QPointer>
#include <QTimer>
#include <QWidget>
#include <array>
#include "vem/geometry/polygon.hpp"
#include "vem/input/face_shapes.hpp"
#include "vtkSMVEMSourceProxy.h"

namespace {

template <class Item>
QList<Item*> all_items() {
  return pqApplicationCore::instance()->getServerManagerModel()->findItems<Item*>();
}

pqRenderView* view_with(QWidget* widget) {
  for (pqRenderView* view : all_items<pqRenderView>()) {
    // A Comparative View is several views in one widget.
    if (view->getProxy() != view->getRenderViewProxy()) continue;
    if (view->widget() == widget || view->widget()->isAncestorOf(widget)) return view;
  }
  return nullptr;
}

std::array<double, 3> find_eye() {
  std::array<double, 3> eye{};
  std::array<double, 3> focus{};
  pqView* view = pqActiveObjects::instance().activeView();
  vtkSMProxy* camera = view == nullptr ? nullptr : view->getProxy();
  if (camera == nullptr || camera->GetProperty("CameraPosition") == nullptr) return eye;
  vtkSMPropertyHelper(camera, "CameraPosition").Get(eye.data(), 3);
  vtkSMPropertyHelper(camera, "CameraFocalPoint").Get(focus.data(), 3);
  constexpr double far_away = 1e6;
  if (vtkSMPropertyHelper(camera, "CameraParallelProjection").GetAsInt() == 0) return eye;
  for (int axis = 0; axis < 3; ++axis) eye[axis] += far_away * (eye[axis] - focus[axis]);
  return eye;
}

/// A point and a direction.
std::array<double, 6> sight_through(vtkRenderer& renderer, QPoint pixel) {
  std::array<double, 6> sight{};
  for (const int depth : {0, 1}) {
    renderer.SetDisplayPoint(pixel.x() + 0.5, pixel.y() + 0.5, depth);
    renderer.DisplayToWorld();
    const double* point = renderer.GetWorldPoint();
    for (int axis = 0; axis < 3; ++axis)
      sight[3 * depth + axis] = point[axis] / point[3] - depth * sight[axis];
  }
  return sight;
}

/// They tell how deep a click went, where a clip has taken away what is in front. The user's selection stays
/// as it is.
std::optional<std::array<double, 6>> bounds_of_cell_at(vtkSMRenderViewProxy& view, QPoint pixel) {
  const vtkNew<vtkCollection> displays;
  const vtkNew<vtkCollection> selections;
  view.SelectSurfaceCells(std::array{pixel.x(), pixel.y(), pixel.x(), pixel.y()}.data(), displays,
                          selections);
  if (displays->GetNumberOfItems() == 0) return {};
  const vtkSMPropertyHelper shown(vtkSMProxy::SafeDownCast(displays->GetItemAsObject(0)), "Input");
  const auto cell = vtkSmartPointer<vtkSMSourceProxy>::Take(vtkSMSourceProxy::SafeDownCast(
      view.GetSessionProxyManager()->NewProxy("filters", "PVExtractSelection")));
  vtkSMPropertyHelper(cell, "Input").Set(shown.GetAsProxy(), shown.GetOutputPort());
  vtkSMPropertyHelper(cell, "Selection").Set(vtkSMProxy::SafeDownCast(selections->GetItemAsObject(0)));
  cell->UpdateVTKObjects();
  cell->UpdatePipeline(vtkSMPropertyHelper(&view, "ViewTime").GetAsDouble());
  if (cell->GetDataInformation()->GetNumberOfCells() == 0) return {};
  std::array<double, 6> bounds{};
  cell->GetDataInformation()->GetBounds(bounds.data());
  return bounds;
}

vtkSmartPointer<vtkPolyData> surface_of(const vem::pipeline::Shapes& shapes) {
  auto surface = vtkSmartPointer<vtkPolyData>::New();
  const vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const vem::Vec3& point : shapes.points) points->InsertNextPoint(point.x, point.y, point.z);
  surface->SetPoints(points);
  surface->Allocate();
  std::vector<std::array<vem::Index, 3>> triangles;
  for (vem::Index shape = 0; shape < shapes.loops.size(); ++shape) {
    const auto loop = shapes.loops[shape];
    if (loop.size() == 2)
      surface->InsertNextCell(VTK_LINE, 2, std::array<vtkIdType, 2>{loop[0], loop[1]}.data());
    if (loop.size() > 2) vem::triangulate(shapes.points, loop, triangles);
  }
  for (const auto& [a, b, c] : triangles)
    surface->InsertNextCell(VTK_TRIANGLE, 3, std::array<vtkIdType, 3>{a, b, c}.data());
  return surface;
}

}  // namespace

/// Drawn by the client alone, and in no state file.
struct pqVEMPicker::Mark {
  Mark(pqRenderView& owner, const std::string& shapes)
      : view(&owner),
        renderer(vtkPVRenderView::SafeDownCast(owner.getProxy()->GetClientSideObject())
                     ->GetNonCompositedRenderer()) {
    const vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetInputData(surface_of(vem::pipeline::Shapes::parse("The picked face", shapes)));
    // The flat shapes lie a little under a curved face.
    constexpr double towards_the_eye = -2000;
    mapper->SetRelativeCoincidentTopologyPolygonOffsetParameters(0, towards_the_eye);
    mapper->SetRelativeCoincidentTopologyLineOffsetParameters(0, towards_the_eye);
    actor->SetMapper(mapper);
    actor->PickableOff();
    actor->UseBoundsOff();
    actor->GetProperty()->LightingOff();
    actor->GetProperty()->BackfaceCullingOn();
    actor->GetProperty()->SetColor(1, 1, 1);
    actor->GetProperty()->SetOpacity(0.85);
    actor->GetProperty()->SetLineWidth(5);
    renderer->AddActor(actor);
    owner.render();
  }
  Mark(const Mark&) = delete;
  Mark& operator=(const Mark&) = delete;
  ~Mark() {
    if (renderer != nullptr) renderer->RemoveActor(actor);
    if (!view.isNull()) view->render();
  }

  QPointer<pqRenderView> view;
  vtkWeakPointer<vtkRenderer> renderer;
  vtkNew<vtkActor> actor;
};

pqVEMPicker::pqVEMPicker(vtkSMVEMSourceProxy* solve, bool of_faces, Listener listener)
    : solve_(solve), of_faces_(of_faces), listener_(std::move(listener)) {
  QApplication::instance()->installEventFilter(this);
}

pqVEMPicker::~pqVEMPicker() = default;

std::string pqVEMPicker::takeSelection(vtkSMVEMSourceProxy& solve) {
  for (pqPipelineSource* source : all_items<pqPipelineSource>()) {
    for (int port = 0;
         port < source->getNumberOfOutputPorts() && source->getProxy()->GetSession() == solve.GetSession();
         ++port) {
      std::string shapes = solve.DescribeSelection(source->getSourceProxy(), port, find_eye().data());
      if (shapes.empty()) continue;
      // Its outline would hide the colour of the new row.
      source->getOutputPort(port)->setSelectionInput(nullptr, 0);
      source->renderAllViews();
      return shapes;
    }
  }
  return "";
}

bool pqVEMPicker::eventFilter(QObject* watched, QEvent* event) {
  const bool is_press = event->type() == QEvent::MouseButtonPress;
  auto* widget =
      is_press || event->type() == QEvent::MouseButtonRelease ? qobject_cast<QWidget*>(watched) : nullptr;
  pqRenderView* view = widget == nullptr ? nullptr : view_with(widget);
  if (view == nullptr || static_cast<QMouseEvent*>(event)->button() != Qt::LeftButton) return false;
  const QPoint place = widget->mapTo(view->widget(), static_cast<QMouseEvent*>(event)->pos());
  const std::optional<QPoint> start = std::exchange(pressed_, is_press ? std::optional(place) : std::nullopt);
  if (is_press || !start || (place - *start).manhattanLength() > QApplication::startDragDistance() / 2)
    return false;
  const QPoint pixel =
      QPoint(place.x(), view->widget()->height() - 1 - place.y()) * widget->devicePixelRatioF();
  // The view must first end its own handling of the click.
  QTimer::singleShot(0, this, [this, pixel, clicked = QPointer(view)] {
    if (!clicked.isNull() && solve_ != nullptr) this->pick(*clicked, pixel);
  });
  return false;
}

void pqVEMPicker::pick(pqRenderView& view, QPoint pixel) {
  const std::array<double, 6> sight = sight_through(*view.getRenderViewProxy()->GetRenderer(), pixel);
  const std::optional<std::array<double, 6>> bounds = bounds_of_cell_at(*view.getRenderViewProxy(), pixel);
  const std::string answer = bounds ? solve_->DescribeClick(sight.data(), bounds->data(), of_faces_) : "";
  const std::size_t end_of_name = answer.rfind('\n');
  if (end_of_name == std::string::npos) return listener_("", "");
  const std::string shapes = answer.substr(end_of_name + 1);
  if (marks_.erase(shapes) == 0) marks_[shapes] = std::make_unique<Mark>(view, shapes);
  listener_(QString::fromStdString(answer.substr(0, end_of_name)), shapes);
}
