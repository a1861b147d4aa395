#pragma once

#include <functional>

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// Joins the pieces of an input on the first rank, which alone does the work and keeps the first output. All
/// ranks get that output's field arrays, the summary and the warnings, and their part of the cell array of
/// ids that the work adds to the whole input.
void on_first_rank(Run& run, const Input& input, const ImportOptions& options, const char* ids_name,
                   const std::function<void(Run&, const Input&)>& work);

}  // namespace vem::pipeline
