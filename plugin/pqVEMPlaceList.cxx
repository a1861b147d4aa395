#include "pqVEMPlaceList.h"

#include <QAbstractItemView>
#include <QLineEdit>
#include <QRegularExpression>
#include <QStyledItemDelegate>

namespace {

/// Shows the choices as words, where they are expressions.
class PlainPlaces : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

  [[nodiscard]] QString displayText(const QVariant& value, const QLocale& /*locale*/) const override {
    QString text = value.toString();
    if (text == "1") return "Everywhere else";
    return text.replace(QRegularExpression(R"re(^group\("(.*)"\)$)re"), "\\1")
        .replace(QRegularExpression("^n(.) < -0.9$"), "Facing -\\1")
        .replace(QRegularExpression("^n(.) > 0.9$"), "Facing +\\1");
  }
};

}  // namespace

pqVEMPlaceList::pqVEMPlaceList(std::function<QStringList()> places, QWidget* parent)
    : QComboBox(parent), places_(std::move(places)) {
  this->setEditable(true);
  this->setInsertPolicy(QComboBox::NoInsert);
  // It would turn "tag == 1" into "tag == 10".
  this->setCompleter(nullptr);
  this->setMaxVisibleItems(20);
  this->setItemDelegate(new PlainPlaces(this));
}

void pqVEMPlaceList::showPopup() {
  {
    const QSignalBlocker silence(this);
    const QSignalBlocker quiet(this->lineEdit());
    const QString text = this->currentText();
    this->clear();
    this->addItems(places_());
    this->setCurrentIndex(this->findText(text));
    this->setEditText(text);
  }
  this->view()->setMinimumWidth(this->view()->sizeHintForColumn(0) + 2 * this->height());
  QComboBox::showPopup();
}
