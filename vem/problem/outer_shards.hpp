#pragma once

#include <string>
#include <vector>
#include "vem/problem/row_selection.hpp"
#include "vem/radiation/scene.hpp"

namespace vem {

/// The outer faces of all ranks as a scene, in an order that does not depend on the ranks or on the
/// numbering.
struct OuterShards {
  /// The faces of one type of row radiate, and the others cast shadows. Radiating faces are divided until
  /// there are about `least` shards. All ranks must make it.
  OuterShards(const Model& model, const RowSelection& selection, BoundaryType type, Index least);

  /// A radiating shard of this rank.
  struct Own {
    Index face;
    Index row;
    /// On the face's flat twin.
    Simplex flat;
    double area;
    /// Its place in the scene.
    Index shard = none;
  };

  Scene scene;
  /// By face.
  std::vector<Own> own;
  /// A curved shell has no inside and outside, and gives no shards.
  bool is_shell = false;
};

/// Of each Radiation row whose faces see much of one another. All ranks must call it.
std::vector<std::string> hidden_ambient_warnings(const Model& model, const RowSelection& selection);

}  // namespace vem
