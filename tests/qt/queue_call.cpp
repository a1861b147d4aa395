// For scripts that run inside the application, which has no Python binding of Qt.
#include <QCoreApplication>
#include <fstream>
#include <string>

/// Queues a call that adds a line to a file.
extern "C" void queue_line(const char* path, const char* line) {
  QMetaObject::invokeMethod(
      QCoreApplication::instance(),
      [file = std::string(path), text = std::string(line)] {
        std::ofstream(file, std::ios::app) << text << '\n';
      },
      Qt::QueuedConnection);
}
