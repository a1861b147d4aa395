#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include "vem/base/length_units.hpp"

namespace vem {

enum class CadFormat { step, iges, brep };

/// By the extension, in any case.
std::optional<CadFormat> cad_format_of(const std::filesystem::path& path);

/// The name under which Gmsh gets its copy. It runs a file of any other extension as a script.
std::string_view safe_name(CadFormat format);

/// Throws unless the text starts as that format does. Returns its unit, which is null for BREP, and mm for
/// one that VEMSolve does not have.
const LengthUnit* examine_cad_text(CadFormat format, std::string_view text, const std::string& file_name);

}  // namespace vem
