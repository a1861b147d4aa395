#include "vem/steps/open_file.hpp"

#include <vtkCellData.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <fstream>
#include <iomanip>
#include <string>
#include <utility>
#include <vector>
#include "vem/base/threads.hpp"
#include "vem/cad/cad_format.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/file_unit.hpp"
#include "vem/input/group_table.hpp"
#include "vem/io/med.hpp"
#include "vem/io/mesh_files.hpp"
#include "vem/io/named_formats.hpp"
#include "vem/output/gmsh_grid.hpp"

namespace vem::pipeline {
namespace {

vtkSmartPointer<vtkUnstructuredGrid> with_groups(const NamedMesh& mesh, Run& run) {
  vtkUnstructuredGrid& grid = *mesh.grid;
  GroupTable table;
  const std::vector<int> keys = table.add(mesh.sets, {});
  const auto add_keys = [&](vtkFieldData& data, const char* name, const std::vector<Index>& sets) {
    if (std::all_of(sets.begin(), sets.end(), [](Index set) { return set == 0; })) return false;
    std::transform(sets.begin(), sets.end(), add_array<vtkIntArray>(data, name, count(sets)).begin(),
                   [&](Index set) { return keys[set]; });
    return true;
  };
  if (add_keys(*grid.GetCellData(), cell_keys_array, mesh.cell_sets)) colour_by_cells(grid, cell_keys_array);
  add_keys(*grid.GetPointData(), point_keys_array, mesh.point_sets);
  table.write(*grid.GetFieldData());
  if (mesh.unit != nullptr) record_file_unit(*mesh.unit, grid);
  run.warn(mesh.warnings);
  return mesh.grid;
}

vtkSmartPointer<vtkUnstructuredGrid> read_text_file(const std::filesystem::path& path,
                                                    const std::string& extension, Run& run) {
  if (extension == ".off" || extension == ".ovm" || extension == ".ele" || extension == ".node")
    return write_grid(read_mesh_file(path));
  const bool is_bulk_data =
      extension == ".bdf" || extension == ".nas" || extension == ".dat" || extension == ".fem";
  Scanner text = scan_file(path);
  if (extension == ".inp" || is_bulk_data) {
    Deck deck(std::move(text));
    return with_groups(is_bulk_data ? parse_nastran(deck) : parse_abaqus(deck), run);
  }
  if (extension == ".unv") return with_groups(parse_unv(text), run);
  if (extension == ".mesh") return with_groups(parse_medit(text), run);
  if (extension != ".msh" && extension != ".cas")
    fail(path.string(),
         " is not an .msh, .inp, .bdf, .nas, .unv, .mesh, .med, .off, .ovm, .ele or .node file, nor one of "
         "CAD.");
  if (extension == ".cas" || is_fluent(text)) return with_groups(parse_fluent(text), run);
  const GmshMesh mesh = parse_gmsh(text);
  run.warn(mesh.warnings);
  return make_gmsh_grid(mesh);
}

}  // namespace

void open_file(const std::filesystem::path& path, const CadOptions& options, Run& run) {
  const std::string extension = lower_case(path.extension().string());
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  if (cad_format_of(path)) {
    const CadMesh mesh = mesh_cad_file(path, options, run.progress);
    grid = with_groups(mesh, run);
    run.summary = message(std::setprecision(3), "Mesh size: ", mesh.mesh_size, " ",
                          mesh.unit == nullptr ? "in the file's unit" : mesh.unit->name,
                          "\nCells, with those on faces: ", grouped(grid->GetNumberOfCells()));
  } else if (extension == ".med") {
    grid = with_groups(read_med_file(path, run.progress), run);
  } else {
    with_heartbeat(run.progress, [&] { grid = read_text_file(path, extension, run); });
  }
  run.outputs[0]->ShallowCopy(grid);
}

bool is_for_our_readers(const std::filesystem::path& path) {
  std::string start(4096, '\0');
  start.resize(std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  return lower_case(path.extension().string()) != ".inp" || !is_avs(start);
}

}  // namespace vem::pipeline
