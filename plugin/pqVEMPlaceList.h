#ifndef pqVEMPlaceList_h
#define pqVEMPlaceList_h

#include <QComboBox>
#include <functional>

/// The field Where. It asks for its choices only when it opens, since that may read the mesh.
class pqVEMPlaceList : public QComboBox {
 public:
  pqVEMPlaceList(std::function<QStringList()> places, QWidget* parent);

  void showPopup() override;

 private:
  std::function<QStringList()> places_;
};

#endif
