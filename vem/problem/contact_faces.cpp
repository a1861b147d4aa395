#include "vem/problem/contact_faces.hpp"

#include <algorithm>
#include <bit>

#include "vem/problem/materials.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {
namespace {

/// What tells cells apart.
struct Traits {
  bool by_material = false;
  bool by_group = false;
  std::vector<const NamedArray*> arrays;
};

/// The groups and cell arrays that the conditions name.
Traits traits_named_in(const Problem& problem, std::span<const std::string> conditions) {
  Traits traits;
  for (const std::string& condition : conditions) traits.by_group |= !groups_in(condition).empty();
  for (const NamedArray& array : problem.arrays) {
    if (!array.on_vertices && mentions(conditions, identifier(array.name))) traits.arrays.push_back(&array);
  }
  return traits;
}

Traits traits_of_blocks(const Problem& problem) {
  std::vector<std::string> conditions{"BlockId"};
  for (const BoundaryCondition& row : problem.boundary_conditions) {
    if (row.bridges()) conditions.push_back(row.where);
  }
  return {true, true, traits_named_in(problem, conditions).arrays};
}

/// For each cell, a number that is the same for the same traits, on any rank.
std::vector<GlobalIndex> block_marks(const Model& model, const Traits& traits) {
  const Mesh& mesh = model.mesh;
  const Problem& problem = model.problem;
  std::vector<GlobalIndex> marks(mesh.cell_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    std::uint64_t hash = scramble((traits.by_material ? model.material_slot(cell) : 0) + 1);
    hash = scramble(hash + (!traits.by_group || problem.groups.cell_sets.empty()
                                ? none
                                : problem.groups.cell_sets[cell]));
    for (const NamedArray* array : traits.arrays) {
      const double value = array->value(cell, 0);
      hash = scramble(hash + (std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value + 0.0)));
    }
    marks[cell] = static_cast<GlobalIndex>(hash >> 2);
  }
  return marks;
}

/// What the condition of one contact row says of inner faces.
class ContactRegion {
 public:
  ContactRegion(const Mesh& mesh, const Problem& problem, Index row)
      : mesh_(mesh),
        problem_(problem),
        condition_(mesh, problem, row_property(row, "where"), problem.boundary_conditions[row].where,
                   Sampler::Scope::contact) {
    condition_.set_moment({problem.steady_time});
    if (problem.equation == Equation::heat && condition_.depends_on_time())
      fail(condition_.property(),
           " uses t, but a face keeps its row for all time. Put t in the coefficient.");
  }

  /// Within a block the condition must single the face out, by its tag or by its plane. Else "1" or the name
  /// of a volume would break that into cells.
  bool takes(Index face, bool is_interface) {
    const int layers = problem_.face_layers ? problem_.face_layers(face) : 0;
    if (!is_interface && layers == 0 && !condition_.uses_position()) return false;
    const Vec3 centroid = face_centroid(mesh_, face);
    for (int layer = 0; layer < std::max(1, layers); ++layer) {
      if (layers > 0 && !is_interface) {
        condition_.enter_face(face, layers);
        const bool needs_tag = !holds(centroid);
        condition_.enter_face(face, layer);
        if (needs_tag && holds(centroid)) return true;
      }
      condition_.enter_face(face, layer);
      if (holds(centroid) && (is_interface || is_in_plane(face, centroid))) return true;
      if (!is_interface || mesh_.is_cut(face)) continue;
      condition_.enter_back_of_face(face, layer);
      if (holds(centroid)) return true;
    }
    return false;
  }

  bool has_foil(Index face) {
    const int layers = problem_.face_layers ? problem_.face_layers(face) : 0;
    if (layers == 0) return false;
    condition_.enter_face(face, layers);
    return holds(face_centroid(mesh_, face));
  }

  /// The share of the face last asked about on which the condition differs from that at its centroid.
  double misplaced_share(Index face) {
    if (!condition_.varies_inside()) return 0;
    const Vec3 centroid = face_centroid(mesh_, face);
    const bool at_centroid = holds(centroid);
    double share = 0;
    for (const Index vertex : mesh_.face_vertices[face]) {
      if (holds(centroid + 0.7 * (mesh_.points[vertex] - centroid)) != at_centroid)
        share += 0.5 / count(mesh_.face_vertices[face]);
    }
    return share;
  }

 private:
  bool holds(const Vec3& point) { return std::abs(condition_.unchecked(point)) > 0; }

  bool is_in_plane(Index face, const Vec3& centroid) {
    const Vec3 vector = face_vector(mesh_, face);
    const Vec3 step = 0.1 * std::pow(norm(vector), 1.0 / (mesh_.dimension - 1)) * normalized(vector);
    const auto loop = mesh_.face_vertices[face];
    return !holds(centroid + step) && !holds(centroid - step) &&
           std::all_of(loop.begin(), loop.end(), [&](Index vertex) {
             return holds(centroid + 0.7 * (mesh_.points[vertex] - centroid));
           });
  }

  const Mesh& mesh_;
  const Problem& problem_;
  Sampler condition_;
};

/// Numbers the pairs of row and unlike blocks. `sides` has the marks of each face's two cells.
void number_channels(const Communicator& communicator, std::span<const std::array<GlobalIndex, 2>> sides,
                     std::vector<ContactFace>& contacts) {
  const auto key_of = [&](const ContactFace& contact) {
    const auto [a, b] = sides[contact.face];
    return Key{contact.pair.row, std::min(a, b), std::max(a, b)};
  };
  std::vector<Key> channels;
  const auto keep_each_once = [&] {
    std::sort(channels.begin(), channels.end());
    channels.erase(std::unique(channels.begin(), channels.end()), channels.end());
  };
  for (const ContactFace& contact : contacts) channels.push_back(key_of(contact));
  keep_each_once();
  for (const std::vector<Key>& parcel : communicator.exchange(std::vector(communicator.size(), channels)))
    channels.insert(channels.end(), parcel.begin(), parcel.end());
  keep_each_once();
  for (ContactFace& contact : contacts) {
    const auto [a, b] = sides[contact.face];
    if (a == b) continue;
    contact.pair.channel = static_cast<Index>(
        std::lower_bound(channels.begin(), channels.end(), key_of(contact)) - channels.begin());
    contact.pair.is_reversed = a > b;
  }
}

}  // namespace

std::vector<ContactFace> find_contact_faces(const Model& model, std::vector<std::string>& warnings) {
  const Mesh& mesh = model.mesh;
  const Problem& problem = model.problem;
  const Communicator& communicator = mesh.communicator();
  std::vector<Index> cuts;
  std::vector<Key> keys;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_cut(face)) continue;
    cuts.push_back(face);
    keys.push_back(entity_key(mesh, mesh.face_vertices[face]));
  }
  const Matching across(communicator, keys);
  const auto marks_of_sides = [&](const Traits& traits) {
    const std::vector<GlobalIndex> marks = block_marks(model, traits);
    std::vector<std::array<GlobalIndex, 2>> sides;
    for (const auto& [inside, outside] : mesh.face_cells)
      sides.push_back({marks[inside], marks[outside == none ? inside : outside]});
    std::vector<GlobalIndex> sums;
    for (const Index face : cuts) sums.push_back(sides[face][0]);
    across.combine(sums, std::plus<>());
    for (Index i = 0; i < count(cuts); ++i) sides[cuts[i]][1] = sums[i] - sides[cuts[i]][0];
    return sides;
  };
  const auto block_sides = marks_of_sides(traits_of_blocks(problem));

  std::vector<Index> rows(mesh.face_count(), none);
  std::vector<bool> has_foil(mesh.face_count(), false);
  for (Index row = 0; row < count(problem.boundary_conditions); ++row) {
    if (!problem.boundary_conditions[row].bridges()) continue;
    ContactRegion region(mesh, problem, row);
    // A row that names a part means its outline, and not the borders of the blocks or materials inside it.
    const Traits named = traits_named_in(problem, std::span(&problem.boundary_conditions[row].where, 1));
    const auto sides = named.by_group || !named.arrays.empty() ? marks_of_sides(named) : block_sides;
    std::array<double, 2> areas{};
    for (Index face = 0; face < mesh.face_count(); ++face) {
      if (mesh.is_boundary(face) || rows[face] != none) continue;
      const bool is_interface = sides[face][0] != sides[face][1];
      if (region.takes(face, is_interface)) rows[face] = row;
      if (rows[face] == none && !is_interface) continue;
      const double area = model.area(face) / (mesh.is_cut(face) ? 2 : 1);
      areas[0] += rows[face] == row ? area : 0;
      areas[1] += region.misplaced_share(face) * area;
      has_foil[face] = rows[face] == row && region.has_foil(face);
    }
    communicator.reduce(areas, Communicator::Reduction::sum);
    constexpr double doubtful_share = 0.02;
    if (areas[0] == 0 || areas[1] <= doubtful_share * areas[0] ||
        problem.boundary_conditions[row].type == BoundaryType::bonded)
      continue;
    warnings.push_back(
        message("The outline of ", row_property(row, '"' + problem.boundary_conditions[row].where + '"'),
                " runs through faces, and a contact takes a whole face or none of it. So about ",
                std::lround(100 * areas[1] / areas[0]),
                "% of its area is misplaced. Tag the patch in the mesher, or let the coefficient "
                "vary with position instead."));
  }

  // The earliest row wins, and the coupling goes to a rank that has the face's tags.
  constexpr Index no_row = std::numeric_limits<Index>::max();
  std::vector<std::array<Index, 3>> bids;
  for (const Index face : cuts) {
    bids.push_back({rows[face] == none ? no_row : rows[face],
                    problem.face_layers ? -problem.face_layers(face) : 0, communicator.rank()});
  }
  across.combine(bids, [](const auto& a, const auto& b) { return std::min(a, b); });
  std::vector<bool> is_own(mesh.face_count(), true);
  for (Index i = 0; i < count(cuts); ++i) {
    rows[cuts[i]] = bids[i][0] == no_row ? none : bids[i][0];
    is_own[cuts[i]] = bids[i][2] == communicator.rank();
  }
  std::vector<ContactFace> contacts;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (rows[face] != none)
      contacts.push_back({face, {.row = rows[face], .has_foil = has_foil[face]}, is_own[face]});
  }
  number_channels(communicator, block_sides, contacts);
  return contacts;
}

}  // namespace vem
