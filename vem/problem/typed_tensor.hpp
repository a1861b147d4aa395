#pragma once

#include <string>
#include <vector>

namespace vem {

/// The 2, 3 or 6 expressions of a text like [kx, ky, kz], or none if it has no brackets. Each has blanks in
/// place of what comes before it, so that messages give the position that the user sees.
std::vector<std::string> tensor_entries(const std::string& property, const std::string& text);

}  // namespace vem
