#ifndef pqVEMRowEditor_h
#define pqVEMRowEditor_h

#include <QMap>
#include <QStringList>
#include <QWidget>
#include <functional>

class QLabel;
class vtkPVXMLElement;

/// What the hint <Table> says of a property's rows.
struct pqVEMTableForm {
  explicit pqVEMTableForm(vtkPVXMLElement* hint);

  struct Type {
    /// The one that is shown comes first.
    QStringList names;
    /// For the entries after the type. Empty for one that it does not use.
    QStringList labels;
    QString help;
  };

  /// "faces" or "cells" if the first entry is a Where.
  QString places;
  /// For all entries.
  QStringList labels;
  /// If there are any, the second entry is one of them.
  QList<Type> types;
};

/// The entries of one row, on lines short enough for a narrow panel.
class pqVEMRowEditor : public QWidget {
 public:
  struct Listener {
    std::function<QStringList()> places;
    std::function<void(int column, const QString& text)> edited;
    std::function<void()> finished;
    /// -1 or 1 moves the row, and 0 removes it.
    std::function<void(int)> moved;
  };

  pqVEMRowEditor(const pqVEMTableForm& form, const QStringList& entries, int row, int rows, Listener listener,
                 QWidget* parent);

 private:
  QWidget* makeWhere(const QString& text);
  QWidget* makeType(const QString& text);
  void showType(const QString& name);

  const pqVEMTableForm& form_;
  Listener listener_;
  /// By column.
  QMap<int, QLabel*> labels_;
  QMap<int, QWidget*> fields_;
};

#endif
