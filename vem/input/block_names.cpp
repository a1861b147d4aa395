#include "vem/input/block_names.hpp"

#include <vtkCellData.h>
#include <vtkDataAssembly.h>
#include <vtkInformation.h>
#include <vtkInformationIterator.h>
#include <vtkInformationStringKey.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <iterator>
#include <string_view>
#include <utility>

#include "vem/base/twin_names.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"

namespace vem::pipeline {
namespace {

void add_name(const char* name, Names& names) {
  if (name != nullptr && *name != '\0') names.emplace(name);
}

template <class Tree>
Names with_names_of_child(Tree& tree, unsigned child, Names names) {
  if (tree.HasMetaData(child) == 0) return names;
  vtkInformation* information = tree.GetMetaData(child);
  const char* name = information->Get(vtkCompositeDataSet::NAME());
  // The legacy Exodus reader would call side set 1 and node set 1 by the same name.
  if (name != nullptr && std::string_view(name).starts_with("Unnamed set ID: ")) {
    for (const char* kind : {"Side Sets", "Node Sets"}) {
      if (names.contains(kind)) names.insert(std::string(kind) + "/" + name);
    }
  }
  add_name(name, names);
  // The CGNS reader's key is found by its name, to spare linking that reader.
  vtkNew<vtkInformationIterator> keys;
  keys->SetInformationWeak(information);
  for (keys->InitTraversal(); keys->IsDoneWithTraversal() == 0; keys->GoToNextItem()) {
    auto* key = vtkInformationStringKey::SafeDownCast(keys->GetCurrentKey());
    if (key != nullptr && std::string_view(key->GetName()) == "FAMILY")
      add_name(information->Get(key), names);
  }
  return names;
}

/// Adds the names of the nodes below this one to the data sets that they hold.
void add_assembly_names(vtkDataAssembly& assembly, int parent, std::vector<Names>& data_sets) {
  for (const int node : assembly.GetChildNodes(parent, false)) {
    // A node's own name has lost the characters that XML forbids.
    const char* name = assembly.GetAttributeOrDefault(node, "label", assembly.GetNodeName(node));
    for (const unsigned index : assembly.GetDataSetIndices(node, true)) {
      if (index < data_sets.size()) add_name(name, data_sets[index]);
    }
    add_assembly_names(assembly, node, data_sets);
  }
}

/// An assembly names a data set by its own name too.
Names above_in_assembly(vtkPartitionedDataSetCollection& collection, unsigned child, Names names) {
  for (const std::string& own : with_names_of_child(collection, child, {})) names.erase(own);
  return names;
}

/// Walks the input in the order in which BlockId counts.
struct Survey {
  std::vector<Names> blocks;
  std::vector<Names> own_names;
  std::vector<vtkFieldData*> fields;

  void add_fields(vtkDataObject* object) {
    if (object != nullptr && object->GetFieldData() != nullptr) fields.push_back(object->GetFieldData());
  }

  /// `above` are those of the names that the parent has too.
  void add(vtkDataObject* object, const Names& names, const Names& above = {}) {
    add_fields(object);
    if (auto* tree = vtkMultiBlockDataSet::SafeDownCast(object)) {
      for (unsigned i = 0; i < tree->GetNumberOfBlocks(); ++i)
        add(tree->GetBlock(i), with_names_of_child(*tree, i, names), names);
    } else if (auto* collection = vtkPartitionedDataSetCollection::SafeDownCast(object)) {
      std::vector<Names> children(collection->GetNumberOfPartitionedDataSets(), names);
      if (vtkDataAssembly* assembly = collection->GetDataAssembly())
        add_assembly_names(*assembly, vtkDataAssembly::GetRootNode(), children);
      for (unsigned i = 0; i < children.size(); ++i)
        add(collection->GetPartitionedDataSet(i), with_names_of_child(*collection, i, children[i]),
            above_in_assembly(*collection, i, children[i]));
    } else {
      if (auto* pieces = vtkCompositeDataSet::SafeDownCast(object)) {
        for (vtkDataObject* piece : vtkCompositeDataSet::GetDataSets<vtkDataObject>(pieces))
          add_fields(piece);
      }
      blocks.push_back(names);
      own_names.emplace_back();
      std::set_difference(names.begin(), names.end(), above.begin(), above.end(),
                          std::inserter(own_names.back(), own_names.back().end()));
    }
  }
};

/// As when an element block and a side set have one name.
void tell_twins_apart(vtkUnstructuredGrid& grid, const Communicator& communicator, Survey& survey) {
  std::vector<GlobalIndex> dimensions(communicator.max(count(survey.blocks)), none);
  vtkDataArray* blocks = grid.GetCellData()->GetArray("BlockId");
  for (Index cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
    const int block = key_at(blocks, cell);
    if (block != none && block < count(dimensions))
      dimensions[block] = std::max<GlobalIndex>(dimensions[block], cell_dimension(grid.GetCellType(cell)));
  }
  communicator.reduce(dimensions, Communicator::Reduction::max);
  add_twin_names(std::vector<int>(dimensions.begin(), dimensions.begin() + count(survey.blocks)),
                 survey.own_names);
  for (Index block = 0; block < count(survey.blocks); ++block)
    survey.blocks[block].merge(survey.own_names[block]);
}

}  // namespace

void name_blocks(vtkDataObject* input, vtkUnstructuredGrid& grid, const Communicator& communicator) {
  Survey survey;
  survey.add(input, {});
  GroupTable table(survey.fields, communicator);
  const bool has_names = std::any_of(survey.blocks.begin(), survey.blocks.end(),
                                     [](const Names& names) { return !names.empty(); });
  if (communicator.any(has_names)) {
    tell_twins_apart(grid, communicator, survey);
    vtkDataArray* blocks = has_names ? grid.GetCellData()->GetArray("BlockId") : nullptr;
    const vtkSmartPointer<vtkDataArray> old_keys = grid.GetCellData()->GetArray(cell_keys_array);
    const auto keys = add_array<vtkIntArray>(*grid.GetCellData(), cell_keys_array, grid.GetNumberOfCells());
    std::map<std::pair<int, int>, int> places;
    std::vector<Names> sets;
    for (Index cell = 0; cell < count(keys); ++cell) {
      const int block = key_at(blocks, cell);
      const int old_key = key_at(old_keys, cell);
      const auto [place, is_new] = places.try_emplace({block, old_key}, count(sets));
      keys[cell] = place->second;
      if (!is_new) continue;
      sets.push_back(table.names_of(old_key));
      if (block != none) sets.back().insert(survey.blocks[block].begin(), survey.blocks[block].end());
    }
    const std::vector<int> new_keys = table.add(sets, communicator);
    for (int& key : keys) key = new_keys[key];
  }
  table.write(*grid.GetFieldData());
}

}  // namespace vem::pipeline
