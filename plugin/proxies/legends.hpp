#pragma once

#include <string>
#include <string_view>
#include <vector>

class vtkSMProxy;

namespace vem::client {

/// Gives a legend the name and the unit of one of VEM Solve's arrays, unless the user has given it a title.
void title_legend(vtkSMProxy& legend, vtkSMProxy& solve);

/// Titles a new legend of GroupKey, and leaves out the names where they would fill the view.
void suit_legend_of_groups(vtkSMProxy& legend);

/// "Temperature (°C)" for u. Empty for an array that is not one of VEM Solve's.
std::string title_of(std::string_view array, vtkSMProxy& solve);

/// One for each boundary row, such as "Convection on sink".
std::vector<std::string> labels_of_rows(vtkSMProxy& solve);

}  // namespace vem::client
