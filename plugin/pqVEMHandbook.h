#ifndef pqVEMHandbook_h
#define pqVEMHandbook_h

#include <QList>
#include <QStringList>

/// A material or a finish, with the texts that it puts in a row.
struct pqVEMHandbookEntry {
  QString name;
  QStringList values;
  QString source;
};

/// "Material" has the conductivity and the capacity of each, and "Finish" the emissivity. All are near 300 K.
QList<pqVEMHandbookEntry> pqVEMHandbook(const QString& chapter);

#endif
