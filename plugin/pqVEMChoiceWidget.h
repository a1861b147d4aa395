#ifndef pqVEMChoiceWidget_h
#define pqVEMChoiceWidget_h

#include <pqPropertyWidget.h>

class QComboBox;

/// A list of choices in which a value may have several names, as a released one and a plainer one. It shows
/// each value once, as "last name (first name)".
class pqVEMChoiceWidget : public pqPropertyWidget {
  Q_OBJECT
  Q_PROPERTY(QString choice READ choice WRITE setChoice NOTIFY choiceChanged)

 public:
  pqVEMChoiceWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent = nullptr);

  [[nodiscard]] QString choice() const;
  void setChoice(const QString& name);

 Q_SIGNALS:
  void choiceChanged();

 private:
  QComboBox* list_;
};

#endif
