#ifndef pqVEMTableWidget_h
#define pqVEMTableWidget_h

#include <pqPropertyWidget.h>

#include "pqVEMRowEditor.h"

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

 Q_SIGNALS:
  void entriesChanged();

 private:
  [[nodiscard]] QStringList listPlaces() const;
  void addRow(const QString& where);
  void addSelectedFaces();
  void moveRow(int row, int step);
  void rebuild();

  pqVEMTableForm form_;
  QList<QStringList> rows_;
  QVBoxLayout* editors_;
  QLabel* advice_;
};

#endif
