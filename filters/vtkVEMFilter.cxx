#include "vtkVEMFilter.h"

#include <vtkInformation.h>

#include "filters/input/block_names.hpp"
#include "filters/input/flatten.hpp"
#include "filters/input/input.hpp"
#include "filters/input/node_sets.hpp"
#include "vem/base/threads.hpp"

int vtkVEMFilter::FillInputPortInformation(int /*port*/, vtkInformation* information) {
  information->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

void vtkVEMFilter::ReadInput(vem::filters::Run& run, double share, bool tolerate_defects,
                             vem::filters::Input& input) const {
  vem::filters::FlatInput flat;
  vem::with_heartbeat(run.progress, [&] { flat = vem::filters::flatten(run.input); });
  input.grid = flat.grid;
  vem::filters::name_blocks(run.input, *input.grid, run.communicator);
  const vem::ImportOptions options{this->WeldPoints, tolerate_defects, flat.rounded_to_float,
                                   run.communicator, run.progress.part(0, share)};
  static_cast<vem::Import&>(input) = vem::import_grid(*input.grid, options);
  run.warn(input.warnings);
  vem::filters::mark_node_sets(input);

  constexpr vem::Index cells_worth_spreading = 1000;
  const vem::GlobalIndex cells = input.mesh.cell_count();
  const vem::GlobalIndex total = run.communicator.sum(cells);
  if (run.communicator.max(cells) == total && run.communicator.distributed() &&
      total >= cells_worth_spreading) {
    run.warnings.emplace_back(
        "All cells are on one rank, so the others are idle. Apply Redistribute DataSet first to spread the "
        "work.");
  }
}
