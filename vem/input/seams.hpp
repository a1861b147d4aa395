#pragma once

#include <span>
#include <string>
#include <vector>
#include "vem/input/input.hpp"

namespace vem::pipeline {

/// Leaves out the warnings of the seams that lie wholly on these faces. All ranks must call it.
std::vector<std::string> without_asked_seams(const Input& input, std::span<const Index> joined_faces,
                                             std::vector<std::string> warnings);

}  // namespace vem::pipeline
