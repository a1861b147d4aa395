#ifndef pqVEMReport_h
#define pqVEMReport_h

class pqView;
class vtkSMProxy;

/// Asks for a file, and writes VEM Solve's Report to it as CSV.
void pqVEMSaveReport(vtkSMProxy* solve);

/// If the view is a spreadsheet, a Report in it will open below the picture, with its names first.
void pqVEMWatchForReport(pqView* view);

#endif
