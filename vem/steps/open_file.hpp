#pragma once

#include <filesystem>
#include "vem/cad/mesh_cad.hpp"
#include "vem/steps/run.hpp"

namespace vem::pipeline {

/// Fills the first output with a mesh file or a meshed CAD file, by its extension. Its names become groups.
void open_file(const std::filesystem::path& path, const CadOptions& options, Run& run);

/// False for a file of another format that has one of our extensions, and is better left to ParaView's
/// readers.
bool is_for_our_readers(const std::filesystem::path& path);

}  // namespace vem::pipeline
