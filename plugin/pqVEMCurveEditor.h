#ifndef pqVEMCurveEditor_h
#define pqVEMCurveEditor_h

#include <QWidget>
#include <functional>

class QLabel;
class QPlainTextEdit;

/// Two columns of numbers, typed, pasted or read from a CSV file, beside their plot.
class pqVEMCurveEditor : public QWidget {
 public:
  /// `edited` gets the new text, and the name of the file that it came from, if any.
  pqVEMCurveEditor(const QString& text, std::function<void(const QString& text, const QString& file)> edited,
                   QWidget* parent);

 private:
  class Plot;

  void load();
  void plot();

  std::function<void(const QString&, const QString&)> edited_;
  QPlainTextEdit* cells_;
  Plot* plot_;
  QLabel* verdict_;
};

#endif
