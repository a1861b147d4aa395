#include "vem/input/boundary_cells.hpp"

#include <vtkCharArray.h>
#include <vtkCommunicator.h>

#include "vem/import/face_cells.hpp"
#include "vem/import/sharing.hpp"
#include "vem/input/flatten.hpp"

namespace vem::pipeline {
namespace {

/// Sends the boundary cells that no one face here accounts for to the ranks that they may reach, and returns
/// what arrives.
std::vector<Selection> exchange_strays(const Input& input) {
  const Communicator& communicator = input.mesh.communicator();
  std::vector<double> face_sizes(input.cell_dimensions.size(), 0);
  for (const auto& [cell, face] : input.face_cells)
    face_sizes[cell] = bounds(input.mesh.points, input.mesh.face_vertices[face]).diagonal();
  const Neighbourhood neighbourhood(input.mesh);
  std::vector<Selection> outgoing(communicator.size(), {input.grid});
  for (Index cell = 0; cell < count(face_sizes); ++cell) {
    if (input.cell_dimensions[cell] != input.mesh.dimension - 1) continue;
    std::array<double, 6> limits{};
    input.grid->GetCellBounds(cell, limits.data());
    const Box box{{limits[0], limits[2], limits[4]}, {limits[1], limits[3], limits[5]}};
    if (face_sizes[cell] > 0.999 * box.diagonal()) continue;
    neighbourhood.for_each_rank(box.grown(box.diagonal()),
                                [&](int rank) { outgoing[rank].cells.push_back(cell); });
  }
  std::vector<std::vector<char>> parcels(communicator.size());
  vtkNew<vtkCharArray> bytes;
  for (int rank = 0; rank < communicator.size(); ++rank) {
    if (outgoing[rank].cells.empty()) continue;
    vtkCommunicator::MarshalDataObject(join(std::span(&outgoing[rank], 1)).grid, bytes);
    parcels[rank].assign(bytes->GetPointer(0), bytes->GetPointer(0) + bytes->GetNumberOfValues());
  }
  std::vector<Selection> incoming;
  for (const std::vector<char>& parcel : communicator.exchange(parcels)) {
    if (parcel.empty()) continue;
    bytes->SetNumberOfValues(count(parcel));
    std::copy(parcel.begin(), parcel.end(), bytes->GetPointer(0));
    vtkNew<vtkUnstructuredGrid> strays;
    if (vtkCommunicator::UnMarshalDataObject(bytes, strays) == 0)
      fail("Boundary cells could not be passed between ranks. Run on one rank.");
    incoming.push_back(select_all(strays));
  }
  return incoming;
}

}  // namespace

BoundaryCells::BoundaryCells(const Input& input) : data(input.grid->GetCellData()) {
  const Mesh& mesh = input.mesh;
  std::vector<FaceCell> found = input.face_cells;
  std::vector<Selection> strays =
      mesh.communicator().distributed() ? exchange_strays(input) : std::vector<Selection>();
  if (!strays.empty()) {
    const auto arrivals = join(strays).grid;
    std::vector<Index> point_vertices(arrivals->GetNumberOfPoints(), none);
    for (const auto& [cell, face] :
         find_face_cells(mesh, *arrivals, survey_grid(*arrivals), point_vertices)) {
      found.push_back({count(input.cell_dimensions) + cell, face});
    }
    data = join_cell_data(std::array{select_all(input.grid), select_all(arrivals)});
  }
  std::vector<Index> faces(found.size());
  std::transform(found.begin(), found.end(), faces.begin(), [](const FaceCell& item) { return item.face; });
  any = mesh.communicator().any(!found.empty());
  if (any) of_faces = group_by(faces, mesh.face_count());
  for (Index& row : of_faces.values) row = found[row].cell;
}

}  // namespace vem::pipeline
