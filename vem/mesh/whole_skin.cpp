#include "vem/mesh/whole_skin.hpp"

#include <array>
#include <unordered_map>
#include <utility>
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

/// One rank's faces in plain lists.
struct SkinPiece {
  struct Vertex {
    Vec3 point;
    GlobalIndex id;
    bool is_shared;
  };
  struct BendHead {
    std::array<Vec3, 4> corners;
    Index terms;
  };

  std::vector<WholeSkin::Face> faces;
  /// Each loop after its length.
  std::vector<Index> loops;
  std::vector<Vertex> vertices;
  std::vector<BendHead> bends;
  std::vector<CurvedSimplex::Term> terms;
};

SkinPiece own_piece(const Mesh& mesh, const Bodies& bodies,
                    const std::function<CellName(Index cell)>& name_of, bool has_volumes) {
  SkinPiece piece;
  std::vector<Index> numbers(mesh.vertex_count(), none);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    const Index cell = mesh.face_cells[face][0];
    const Vec3 vector = face_vector(mesh, face);
    const CurvedSimplex* bend = mesh.bend(face);
    piece.faces.push_back({mesh.communicator().rank(), face, bodies.of_cells[cell], name_of(cell),
                           bend == nullptr ? none : count(piece.bends), normalized(vector), norm(vector),
                           has_volumes ? cell_measure(mesh, cell) : 0});
    piece.loops.push_back(count(mesh.face_vertices[face]));
    for (const Index vertex : mesh.face_vertices[face]) {
      if (numbers[vertex] == none) {
        numbers[vertex] = count(piece.vertices);
        piece.vertices.push_back({mesh.points[vertex], mesh.vertex_id(vertex), mesh.is_shared(vertex)});
      }
      piece.loops.push_back(numbers[vertex]);
    }
    if (bend == nullptr) continue;
    piece.bends.push_back({bend->corners, count(bend->terms)});
    piece.terms.insert(piece.terms.end(), bend->terms.begin(), bend->terms.end());
  }
  return piece;
}

std::vector<SkinPiece> gather_pieces(SkinPiece own, const Communicator& communicator, bool is_for_all) {
  std::vector<SkinPiece> pieces(communicator.size());
  if (!communicator.distributed()) {
    pieces[0] = std::move(own);
    return pieces;
  }
  const auto send = [&](auto member) {
    std::vector parcels(is_for_all ? communicator.size() : 1, own.*member);
    parcels.resize(communicator.size());
    parcels = communicator.exchange(parcels);
    for (int rank = 0; rank < communicator.size(); ++rank) pieces[rank].*member = std::move(parcels[rank]);
  };
  send(&SkinPiece::faces);
  send(&SkinPiece::loops);
  send(&SkinPiece::vertices);
  send(&SkinPiece::bends);
  send(&SkinPiece::terms);
  return pieces;
}

}  // namespace

WholeSkin::WholeSkin(const Mesh& mesh, const Bodies& bodies,
                     const std::function<CellName(Index cell)>& name_of, bool is_for_all)
    : dimension(mesh.dimension), precision(mesh.precision) {
  std::unordered_map<GlobalIndex, Index> shared;
  for (const SkinPiece& piece :
       gather_pieces(own_piece(mesh, bodies, name_of, is_for_all), mesh.communicator(), is_for_all)) {
    std::vector<Index> numbers;
    for (const auto& [point, id, is_shared] : piece.vertices) {
      numbers.push_back(is_shared ? shared.try_emplace(id, count(points)).first->second : count(points));
      if (numbers.back() < count(points)) continue;
      points.push_back(point);
      ids.push_back(id);
    }
    auto next = piece.loops.begin();
    for (Face face : piece.faces) {
      if (face.bend != none) face.bend += count(bends);
      faces.push_back(face);
      for (Index left = *next++; left > 0; --left) loops.values.push_back(numbers[*next++]);
      loops.close_list();
    }
    auto term = piece.terms.begin();
    for (const auto& [corners, terms] : piece.bends) {
      bends.push_back({dimension - 1, corners, {term, term + terms}});
      term += terms;
    }
  }
}

}  // namespace vem
