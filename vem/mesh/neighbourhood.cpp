#include "vem/mesh/neighbourhood.hpp"

#include <vector>

namespace vem {
namespace {

std::vector<Box> bounds_of_all_ranks(const Mesh& mesh) {
  Box own;
  for (const Vec3& point : mesh.points) own.add(point);
  std::vector<Box> boxes;
  for (const auto& parcel :
       mesh.communicator().exchange(std::vector(mesh.communicator().size(), std::vector{own})))
    boxes.push_back(parcel[0]);
  return boxes;
}

}  // namespace

Neighbourhood::Neighbourhood(const Mesh& mesh)
    : rank_(mesh.communicator().rank()), tree_(bounds_of_all_ranks(mesh)) {}

}  // namespace vem
