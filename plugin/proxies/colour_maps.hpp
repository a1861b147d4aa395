#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

class vtkSMProxy;

namespace vem::client {

/// The colour of the nth row or group, from 0.
std::array<double, 3> category_colour(int place);

/// Gives a new colour map the colours that suit one of our arrays, unless the user has saved some for it.
void style_colour_map(vtkSMProxy& map, std::string_view array);

/// Adds a value to a map of categories that lacks it.
void add_category(vtkSMProxy& map, const std::string& value, const std::string& label);

/// Labels the values from 1 on, as in "2: sink". A label that the user has written stays.
void number_categories(vtkSMProxy& map, std::span<const std::string> labels);

}  // namespace vem::client
