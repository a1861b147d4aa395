#pragma once

#include <string>

class vtkSMProxy;

namespace vem::client {

// Settings for what shows or reads our data, where ParaView's defaults give a wrong or useless picture.

/// The last of our algorithms that the proxy's data has come through, if any.
vtkSMProxy* nearest_of_ours(vtkSMProxy* proxy);

/// Turns Triangulate on, so that concave polygons draw correctly, and shows only u in a chart.
void suit_display(vtkSMProxy& display);

/// Names the curve of u, if the display is a chart.
void label_chart(vtkSMProxy& chart, const std::string& title);

/// For the output Hot Spot: a colour that no temperature has, and out of the way of clicks.
void suit_marker(vtkSMProxy& display);

/// Has the server hide the fight between boundary cells and the faces under them.
void mend_surface(vtkSMProxy& display);

/// Colours a display as ParaView would have, had its data not been empty when it was made. False if it still
/// is.
bool colour_late(vtkSMProxy& display);

/// Keeps a Glyph that points along Flux from scaling by u: always, or only where that would be an error.
void suit_glyph(vtkSMProxy& filter, bool always);

}  // namespace vem::client
