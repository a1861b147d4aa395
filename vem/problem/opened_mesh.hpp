#pragma once

#include "vem/problem/contact_faces.hpp"

namespace vem {

/// A mesh that is cut open along its contacts and at its pinches, so that u may jump there.
///
/// Cells, faces and vertices keep their numbers, and new ones follow. Each fan of cells that contacts
/// separate at a vertex has its own copy of that. Each contact face gets a twin, and the two are a coupling
/// of the mesh. The coupling at a cut is on one rank, where the twin is a guest.
class OpenedMesh {
 public:
  /// Makes the problem one on the opened mesh, which then refers to this object. All ranks must make it.
  OpenedMesh(const Model& closed, std::vector<ContactFace> contacts, std::vector<int> pinches,
             Problem& problem);
  OpenedMesh(const OpenedMesh&) = delete;
  OpenedMesh& operator=(const OpenedMesh&) = delete;
  ~OpenedMesh() = default;

  /// Lengthens the problem's lists for the faces and vertices that have been added to the mesh since.
  void make_room_for_visitors(Problem& problem);

  Mesh mesh;
  Ties ties;
  /// For each of its couplings.
  std::vector<ContactPair> pairs;
  std::vector<std::string> warnings;
  /// What it was made from. The faces of Bonded rows are not opened.
  Problem closed_problem;
  std::vector<ContactFace> contact_faces;

 private:
  /// Returns, for each contact face, its vertices as its other side has them.
  Lists copy_vertices(const Mesh& closed, std::span<const ContactFace> contacts,
                      std::vector<int> open_vertices);
  void add_couplings(const Model& closed, std::span<const ContactFace> contacts, const Lists& twins);
  void carry_over_data(const Mesh& closed, Problem& problem);

  /// For each vertex, that of the closed mesh.
  std::vector<Index> vertex_origins_;
  /// For each face, whether its boundary cells still count.
  std::vector<bool> keeps_tags_;
};

}  // namespace vem
