#include "pqVEMCurveEditor.h"

#include <pqFileDialog.h>
#include <QFile>
#include <QFileInfo>
#include <QGridLayout>
#include <QLabel>
#include <QPainter>
#include <QPlainTextEdit>
#include <QPushButton>
#include "vem/base/range.hpp"
#include "vem/io/encodings.hpp"
#include "vem/problem/csv.hpp"
#include "vem/problem/table.hpp"

class pqVEMCurveEditor::Plot : public QWidget {
 public:
  using QWidget::QWidget;

  std::vector<vem::CsvRow> rows;

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.fillRect(this->rect(), this->palette().base());
    if (rows.empty()) return;
    vem::Range xs;
    vem::Range ys;
    for (const vem::CsvRow& row : rows) {
      xs.add(row.x);
      ys.add(row.y);
    }
    const auto number = [](double value) { return QString::number(value, 'g', 4); };
    const QFontMetrics font = this->fontMetrics();
    const int margin =
        std::max(font.horizontalAdvance(number(ys.low)), font.horizontalAdvance(number(ys.high))) + 6;
    const QRectF frame = this->rect().adjusted(margin, 4, -4, -font.height() - 2);
    const QRectF left(0, frame.top(), margin - 3, frame.height());
    const QRectF below(frame.left(), frame.bottom() + 1, frame.width(), font.height());
    painter.drawText(left, Qt::AlignRight | Qt::AlignTop, number(ys.high));
    painter.drawText(left, Qt::AlignRight | Qt::AlignBottom, number(ys.low));
    painter.drawText(below, Qt::AlignLeft, number(xs.low));
    painter.drawText(below, Qt::AlignRight, number(xs.high));
    painter.setPen(this->palette().mid().color());
    painter.drawRect(frame);

    const auto share = [](const vem::Range& range, double value) {
      return range.width() > 0 && std::isfinite(range.width()) ? (value - range.low) / range.width() : 0.5;
    };
    QPolygonF line;
    for (const vem::CsvRow& row : rows)
      line.append({frame.left() + share(xs, row.x) * frame.width(),
                   frame.bottom() - share(ys, row.y) * frame.height()});
    // A wide or smooth pen takes seconds for a long record.
    const bool is_short = rows.size() < 1000;
    painter.setRenderHint(QPainter::Antialiasing, is_short);
    painter.setPen(QPen(this->palette().highlight(), is_short ? 2 : 0));
    painter.drawPolyline(line);
  }
};

pqVEMCurveEditor::pqVEMCurveEditor(const QString& text,
                                   std::function<void(const QString&, const QString&)> edited,
                                   QWidget* parent)
    : QWidget(parent),
      edited_(std::move(edited)),
      cells_(new QPlainTextEdit(text, this)),
      plot_(new Plot(this)),
      verdict_(new QLabel(this)) {
  cells_->setObjectName("Cells");
  cells_->setPlaceholderText("Paste two columns.");
  cells_->setTabChangesFocus(true);
  cells_->setLineWrapMode(QPlainTextEdit::NoWrap);
  cells_->setTabStopDistance(this->fontMetrics().horizontalAdvance("0000000"));
  cells_->setFixedHeight(6 * this->fontMetrics().height());
  cells_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  verdict_->setObjectName("Verdict");
  verdict_->setWordWrap(true);
  verdict_->setTextFormat(Qt::PlainText);
  auto* button = new QPushButton("Load CSV…", this);
  button->setObjectName("Load");
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(2);
  grid->addWidget(cells_, 0, 0);
  grid->addWidget(plot_, 0, 1);
  grid->addWidget(button, 1, 0, Qt::AlignTop);
  grid->addWidget(verdict_, 1, 1);
  grid->setColumnStretch(0, 2);
  grid->setColumnStretch(1, 3);
  connect(button, &QPushButton::clicked, this, [this] { this->load(); });
  connect(cells_, &QPlainTextEdit::textChanged, this, [this] {
    this->plot();
    edited_(cells_->toPlainText(), "");
  });
  this->plot();
}

void pqVEMCurveEditor::load() {
  pqFileDialog dialog(nullptr, this->window(), "Load a table", "",
                      "Tables (*.csv *.tsv *.txt *.dat);;All files (*)");
  dialog.setObjectName("LoadTableDialog");
  dialog.setFileMode(pqFileDialog::ExistingFile);
  if (dialog.exec() != QDialog::Accepted) return;
  QFile file(dialog.getSelectedFiles().value(0));
  constexpr qint64 most_bytes = 50'000'000;
  if (!file.open(QIODevice::ReadOnly) || file.size() > most_bytes)
    return verdict_->setText(file.isOpen() ? "The file is too large to keep in a state."
                                           : file.errorString());
  const std::string text = vem::decode(file.readAll().toStdString());
  cells_->setPlainText(QString::fromStdString(vem::is_utf8(text) ? text : vem::from_latin1(text)));
  edited_(cells_->toPlainText(), QFileInfo(file).completeBaseName());
}

void pqVEMCurveEditor::plot() {
  const std::string text = cells_->toPlainText().toStdString();
  plot_->rows.clear();
  plot_->update();
  if (text.empty()) return verdict_->clear();
  try {
    // The filter's own reading, so that what is plotted is what is solved.
    const vem::Table table("above", text);
    plot_->rows = vem::read_two_columns(table.name(), text);
    verdict_->setText(QString("Rows: %1").arg(plot_->rows.size()));
  } catch (const std::exception& error) {
    verdict_->setText(QString(error.what()).remove(" \"above\""));
  }
}
