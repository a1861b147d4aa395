#pragma once

#include <filesystem>
#include "vem/base/progress.hpp"
#include "vem/io/named_mesh.hpp"
#include "vem/io/scanner.hpp"

namespace vem {

/// Reads the first mesh of a Salome file, by running paravem-read-med.
NamedMesh read_med_file(const std::filesystem::path& path, const Progress& progress);

/// Takes what that program writes.
NamedMesh parse_med_lists(Scanner& lists);

}  // namespace vem
