#ifndef pqVEMTableWidget_h
#define pqVEMTableWidget_h

#include <pqPropertyWidget.h>

#include "pqVEMPicker.h"
#include "pqVEMRowEditor.h"

class QPushButton;
class QVBoxLayout;

/// Edits a table of strings row by row, as its hint <Table> describes it. Rows start empty and can be
/// reordered.
class pqVEMTableWidget : public pqPropertyWidget {
  Q_OBJECT
  Q_PROPERTY(QVariantList entries READ entries WRITE setEntries NOTIFY entriesChanged)

 public:
  pqVEMTableWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent = nullptr);

  [[nodiscard]] QVariantList entries() const;
  void setEntries(const QVariantList& entries);

  void apply() override;

 Q_SIGNALS:
  void entriesChanged();

 protected:
  void hideEvent(QHideEvent* event) override;

 private:
  [[nodiscard]] QStringList listPlaces() const;
  [[nodiscard]] int placeOfPickedRow() const;
  /// The Where of the faces with these shapes, which it keeps under a name of their own.
  QString keepSelection(const std::string& shapes);
  void insertRow(int place, const QString& where);
  void addSelectedFaces();
  void setPicking(bool is_on);
  void takePick(const QString& name, const std::string& shapes);
  void advise(const QString& text);
  void moveRow(int row, int step);
  void rebuild();

  pqVEMTableForm form_;
  QList<QStringList> rows_;
  QVBoxLayout* editors_;
  QLabel* advice_;
  QList<QPushButton*> buttons_;
  QPushButton* pick_ = nullptr;
  std::unique_ptr<pqVEMPicker> picker_;
  /// The places in the row that is being picked, which exists only while there are any.
  QStringList picked_;
  int picked_row_ = 0;
};

#endif
