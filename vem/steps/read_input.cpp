#include "vem/steps/read_input.hpp"

#include <vtkUnstructuredGrid.h>
#include "vem/base/threads.hpp"
#include "vem/input/block_names.hpp"
#include "vem/input/file_unit.hpp"
#include "vem/input/flatten.hpp"
#include "vem/input/node_sets.hpp"

namespace vem::pipeline {

Input read_input(Run& run, const ReadOptions& options) {
  FlatInput flat;
  with_heartbeat(run.progress, [&] { flat = flatten(run.input); });
  name_blocks(run.input, *flat.grid, run.communicator);
  pool_file_units(run.input, *flat.grid, run.communicator);
  Input input{
      import_grid(*flat.grid, {options.weld_points, options.tolerate_defects, flat.rounded_to_float,
                               run.communicator, run.progress.part(0, options.share), options.allows_slits}),
      flat.grid};
  run.warn(input.warnings);
  mark_node_sets(input);

  constexpr Index cells_worth_spreading = 1000;
  const GlobalIndex cells = input.mesh.cell_count();
  const GlobalIndex total = run.communicator.sum(cells);
  if (run.communicator.max(cells) == total && run.communicator.distributed() &&
      total >= cells_worth_spreading && options.needs_spreading) {
    run.warnings.emplace_back(
        "All cells are on one rank, so the others are idle. Apply Redistribute DataSet first to spread the "
        "work.");
  }
  return input;
}

}  // namespace vem::pipeline
