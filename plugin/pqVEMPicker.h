#ifndef pqVEMPicker_h
#define pqVEMPicker_h

#include <vtkWeakPointer.h>
#include <QObject>
#include <QPoint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

class pqRenderView;

class vtkSMVEMSourceProxy;

/// For as long as it lives, a click in a 3D view picks a face or a part of VEM Solve's input, and a second
/// click drops it. Dragging still turns the view.
class pqVEMPicker : public QObject {
 public:
  /// Gets the name of what was clicked, if it has one, and the text of its shapes. Both are empty after a
  /// miss.
  using Listener = std::function<void(const QString& name, const std::string& shapes)>;

  pqVEMPicker(vtkSMVEMSourceProxy* solve, bool of_faces, Listener listener);
  ~pqVEMPicker() override;

  /// The shapes of the faces that ParaView's own tools have selected. It ends that selection.
  static std::string takeSelection(vtkSMVEMSourceProxy& solve);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  struct Mark;

  void pick(pqRenderView& view, QPoint pixel);

  vtkWeakPointer<vtkSMVEMSourceProxy> solve_;
  bool of_faces_;
  Listener listener_;
  std::optional<QPoint> pressed_;
  /// By their shapes.
  std::map<std::string, std::unique_ptr<Mark>> marks_;
};

#endif
