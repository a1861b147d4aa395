#include "pqVEMAbort.h"

#include <pqAnimationScene.h>
#include <pqApplicationCore.h>
#include <pqPipelineSource.h>
#include <pqProgressManager.h>
#include <pqServerManagerModel.h>
#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkSMSession.h>

#include <QApplication>
#include <QKeyEvent>
#include <QMouseEvent>
#include <QTimer>
#include <QWidget>
#include <QWindow>

#include "vtkSMVEMSourceProxy.h"

namespace {

pqServerManagerModel& pipeline() { return *pqApplicationCore::instance()->getServerManagerModel(); }

bool asks_to_abort(QObject* receiver, QEvent* event) {
  if (event->type() == QEvent::KeyPress) return static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape;
  for (QWidget* window : QApplication::topLevelWidgets()) {
    auto* button = receiver == window->windowHandle() ? window->findChild<QWidget*>("AbortButton") : nullptr;
    if (button != nullptr)
      return button->rect().contains(button->mapFrom(window, static_cast<QMouseEvent*>(event)->pos()));
  }
  return false;
}

}  // namespace

void pqVEMAbort::startup() {
  connect(&pipeline(), &pqServerManagerModel::sourceAdded, this, &pqVEMAbort::watch);
}

void pqVEMAbort::watch(pqPipelineSource* source) {
  auto* proxy = vtkSMVEMSourceProxy::SafeDownCast(source->getProxy());
  if (proxy == nullptr || proxy->GetSession()->IsA("vtkSMSessionClient") != 0) return;
  auto* algorithm = vtkAlgorithm::SafeDownCast(proxy->GetClientSideObject());
  if (algorithm == nullptr) return;
  for (const auto event : {vtkCommand::StartEvent, vtkCommand::ProgressEvent, vtkCommand::EndEvent})
    algorithm->AddObserver(event, this, &pqVEMAbort::onAlgorithmEvent);
  // The application updates a new filter several times, and only Apply should start it again.
  proxy->SetRunsAgainAfterAbort(false);
  connect(source, &pqProxy::modifiedStateChanged, this, [this, source, proxy] {
    if (source->modifiedState() == pqProxy::UNMODIFIED && !is_aborting_) proxy->ForgetAbortedRun();
  });
}

void pqVEMAbort::onAlgorithmEvent(vtkObject* caller, unsigned long event, void* /*data*/) {
  if (is_handling_events_) return;
  if (event != vtkCommand::ProgressEvent) {
    clock_.start();
    return pqApplicationCore::instance()->getProgressManager()->setEnableAbort(false);
  }
  constexpr qint64 milliseconds_unnoticed = 300;
  auto* algorithm = vtkAlgorithm::SafeDownCast(caller);
  // The flag would outlast a run that has ended.
  if (algorithm->GetProgress() >= 1) return;
  if (!is_aborting_ && clock_.elapsed() > milliseconds_unnoticed) this->handleEvents();
  if (!is_aborting_) return;
  // The setter would mark the filter as changed.
  algorithm->AbortExecute = 1;
  aborted_.insert(caller);
}

void pqVEMAbort::handleEvents() {
  pqApplicationCore::instance()->getProgressManager()->setEnableAbort(true);
  is_handling_events_ = true;
  qApp->installEventFilter(this);
  QCoreApplication::processEvents(QEventLoop::ExcludeSocketNotifiers);
  // Calls that were queued meanwhile must stay behind the held ones.
  QCoreApplication::sendPostedEvents(nullptr, QEvent::MetaCall);
  qApp->removeEventFilter(this);
  held_calls_.putBack();
  is_handling_events_ = false;
  if (!is_aborting_) return;
  for (pqAnimationScene* scene : pipeline().findItems<pqAnimationScene*>()) scene->pause();
  QTimer::singleShot(1, this, &pqVEMAbort::finishAborting);
}

void pqVEMAbort::finishAborting() {
  is_aborting_ = false;
  for (pqPipelineSource* source : pipeline().findItems<pqPipelineSource*>()) {
    if (aborted_.contains(vtkObject::SafeDownCast(source->getProxy()->GetClientSideObject())))
      source->setModifiedState(pqProxy::MODIFIED);
  }
  aborted_.clear();
}

bool pqVEMAbort::eventFilter(QObject* receiver, QEvent* event) {
  switch (event->type()) {
    case QEvent::KeyPress:
    case QEvent::MouseButtonPress:
      is_aborting_ |= asks_to_abort(receiver, event);
      return true;
    case QEvent::Close:
      event->ignore();
      return true;
    case QEvent::MetaCall:
      held_calls_.hold(receiver, event);
      return true;
    case QEvent::Drop:
    case QEvent::Quit:
    case QEvent::Shortcut:
    case QEvent::Timer:
      return true;
    case QEvent::Paint:
      return receiver->inherits("QOpenGLWidget") || receiver->inherits("QOpenGLWindow");
    case QEvent::Expose:
    case QEvent::UpdateRequest:
      return receiver->inherits("QOpenGLWindow");
    default:
      return dynamic_cast<QInputEvent*>(event) != nullptr;
  }
}
