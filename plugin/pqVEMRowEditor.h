#ifndef pqVEMRowEditor_h
#define pqVEMRowEditor_h

#include <QMap>
#include <QStringList>
#include <QWidget>
#include <functional>

class QComboBox;
class QLabel;
class QLineEdit;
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
    /// The chapter of the handbook that fills its last entry, if any.
    QString handbook;
  };

  /// "faces" or "cells" if the first entry is a Where.
  QString places;
  /// For all entries.
  QStringList labels;
  /// If there are any, the second entry is one of them.
  QList<Type> types;
  /// Without types, the chapter of the handbook that fills the entries after the first.
  QString handbook;
  /// Whether the last entry is two columns of numbers.
  bool has_curve;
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

  /// Its controls from left to right and top to bottom, but for those that move or remove it, which come
  /// last.
  [[nodiscard]] QList<QWidget*> tabOrder() const;

 private:
  QWidget* makeField(int column, const QString& text);
  void offerHandbook(const QString& chapter, int first_column);
  void showChosenEntry();
  QWidget* makeWhere(const QString& text);
  QWidget* makeType(const QString& text);
  void showType(const QString& name);

  const pqVEMTableForm& form_;
  Listener listener_;
  /// By column.
  QMap<int, QLabel*> labels_;
  QMap<int, QWidget*> fields_;
  QMap<int, QLineEdit*> lines_;
  QList<QWidget*> buttons_;
  QComboBox* handbook_;
  int first_filled_column_ = 0;
};

#endif
