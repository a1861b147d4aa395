#include "vem/io/abaqus_model.hpp"

#include "vem/io/abaqus_elements.hpp"

namespace vem {
namespace {

class InstanceNamer {
 public:
  InstanceNamer(std::span<const AbaqusInstance> instances, const Scanner& text, MeshBuilder& builder)
      : instances_(instances), text_(text), builder_(builder) {
    for (const AbaqusInstance& instance : instances)
      starts_.push_back(instance.scope->mesh.add_to(builder, text, instance.placement));
  }

  void name(Index own) {
    const auto& [name, scope, placement] = instances_[own];
    for (const std::string& whole : {name, scope->name}) {
      if (whole.empty()) continue;
      std::vector<Index>& cells = builder_.group(whole).cells;
      for (Index cell = 0; cell < scope->mesh.elements.size(); ++cell)
        cells.push_back(starts_[own].cell + cell);
    }
    for (int kind = 0; kind < count(scope->sets); ++kind) {
      for (const auto& [key, set] : scope->sets[kind]) {
        if (set.name.empty()) continue;
        FileGroup members;
        for (const AbaqusRange& range : set.ranges)
          collect(set, range.instance == none ? own : range.instance, range, kind, members);
        add(set.name, members);
        if (!name.empty() && kind != AbaqusScope::materials) add(name + "." + set.name, members);
      }
    }
  }

 private:
  void add(const std::string& name, const FileGroup& members) {
    FileGroup& group = builder_.group(name);
    group.cells.insert(group.cells.end(), members.cells.begin(), members.cells.end());
    group.points.insert(group.points.end(), members.points.begin(), members.points.end());
  }

  void collect(const AbaqusSet& set, Index instance, const AbaqusRange& range, int kind, FileGroup& members) {
    const AbaqusScope& scope = *instances_[instance].scope;
    const NumberedMesh::Start start = starts_[instance];
    if (kind == AbaqusScope::node_sets || kind == AbaqusScope::node_surfaces) {
      return scope.mesh.nodes.for_each_in(range.first, range.last, range.step,
                                          [&](Index node) { members.points.push_back(start.point + node); });
    }
    scope.mesh.elements.for_each_in(range.first, range.last, range.step, [&](Index element) {
      const Index cell = start.cell + element;
      // CalculiX counts the two faces of a shell before its edges.
      const int side = range.side - (scope.are_shells[element] && !range.is_edge ? 2 : 0);
      const bool is_whole = side <= 0 || builder_.dimension(cell) < 2;
      const Index member = is_whole ? cell : builder_.side_of(cell, abaqus_side(*builder_.shape(cell), side));
      if (member == none) {
        fail(text_.file_name(), ": the surface ", set.name, " takes side ", range.side, " of the element ",
             scope.mesh.elements.number(element), ", which has fewer.");
      }
      members.cells.push_back(member);
    });
  }

  std::span<const AbaqusInstance> instances_;
  const Scanner& text_;
  MeshBuilder& builder_;
  std::vector<NumberedMesh::Start> starts_;
};

}  // namespace

void add_instances(std::span<const AbaqusInstance> instances, const Scanner& text, MeshBuilder& builder) {
  InstanceNamer namer(instances, text, builder);
  for (Index instance = 0; instance < count(instances); ++instance) namer.name(instance);
}

}  // namespace vem
