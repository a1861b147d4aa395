#include "vem/io/mesh_files.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "vem/import/cell_checks.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/io/deck.hpp"
#include "vem/io/formats.hpp"

namespace vem {
namespace {

namespace fs = std::filesystem;

std::string last_failure() { return std::generic_category().message(errno); }

/// The file with the same stem and this extension in any case.
fs::path partner(const fs::path& path, const std::string& extension) {
  if (lower_case(path.extension().string()) == extension) return path;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(fs::absolute(path).parent_path(), error)) {
    if (entry.path().stem() == path.stem() && lower_case(entry.path().extension().string()) == extension)
      return entry.path();
  }
  fail(path.string(), " is one half of an RF mesh, and ",
       fs::path(path).replace_extension(extension).string(), " is missing. Put both in one folder.");
}

CellSoup parse_file(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (is_gmsh_file(path)) fail(path.string(), " is a Gmsh file. Read it with read_gmsh_file.");
  Scanner text = scan_file(path);
  if (extension == ".off") return parse_off(text);
  if (extension == ".ovm") return parse_ovm(text);
  if (extension != ".ele" && extension != ".node")
    fail(path.string(), " is not an .msh, .off, .ovm, .ele or .node file.");
  Scanner other = scan_file(partner(path, extension == ".ele" ? ".node" : ".ele"));
  return extension == ".ele" ? parse_rf(other, text) : parse_rf(text, other);
}

void replace_file(const fs::path& path, const std::string& text) {
  std::error_code error;
  const fs::file_status old = fs::status(path, error);
  const bool exists = fs::exists(old);
  if (exists && !fs::is_regular_file(old))
    fail("Cannot write ", path.string(), ": it is not an ordinary file.");
  if (exists && access(path.c_str(), W_OK) != 0)
    fail("Cannot write ", path.string(), ": ", last_failure(), ".");
  const fs::path target = exists ? fs::canonical(path) : path;
  const fs::path draft = message(target.string(), ".", getpid(), ".part");
  FILE* file = std::fopen(draft.c_str(), "wbx");
  if (file == nullptr) fail("Cannot write ", path.string(), ": ", last_failure(), ". Choose another folder.");
  bool done = std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0 &&
              fsync(fileno(file)) == 0;
  done = std::fclose(file) == 0 && done;
  if (done && exists) fs::permissions(draft, old.permissions(), error);
  if (done && std::rename(draft.c_str(), target.c_str()) == 0) return;
  const std::string reason = last_failure();
  fs::remove(draft, error);
  fail("Cannot write ", path.string(), ": ", reason, ". Nothing was changed.");
}

}  // namespace

CellSoup read_mesh_file(const fs::path& path) {
  Draft draft{parse_file(path)};
  for (Index cell = 0; cell < draft.soup.cell_count(); ++cell) {
    if (draft.soup.corners(cell).size() <= most_corners_of_a_cell) continue;
    fail(path.string(), ": cell ", cell, " has over ", most_corners_of_a_cell,
         " corners, which is the limit.");
  }
  if (draft.soup.dimension == 3) orient_and_check_cells(draft);
  return std::move(draft.soup);
}

bool is_gmsh_file(const fs::path& path) { return lower_case(path.extension().string()) == ".msh"; }

GmshMesh read_gmsh_file(const fs::path& path) {
  Scanner text = scan_file(path);
  return parse_gmsh(text);
}

void write_mesh_file(const Mesh& mesh, const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension != ".off" && extension != ".ovm")
    fail("Cannot write ", path.string(), ": its name must end in .off or .ovm.");
  replace_file(path, extension == ".off" ? format_off(mesh) : format_ovm(mesh));
}

}  // namespace vem
