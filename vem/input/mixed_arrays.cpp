#include "vem/input/mixed_arrays.hpp"

#include <vtkCellData.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <cmath>

#include "vem/input/array_values.hpp"

namespace vem::pipeline {
namespace {

// Neighbours differ by a jump if that is this share of the array's range, or of its logarithm's.
constexpr double jump_share = 0.6;
// The jump matters if its foot is below this share of its top.
constexpr double mild_ratio = 0.7;
// This ratio between neighbours is a jump too, unless the range is wider than conductivities', as in the tail
// of a source.
constexpr double steep_contrast = 10;
constexpr double widest_range = 1e7;

/// Judges what one merge does to arrays. Its methods are collective.
class Mixing {
 public:
  Mixing(const Mesh& mesh, std::span<const Index> labels) : mesh_(mesh), labels_(labels) {}

  [[nodiscard]] bool joins_unlike(const ArrayValues& values) const {
    bool any = false;
    if (!values.is_constant())
      for_each_lost_face([&](Index a, Index b) { any = any || !values.are_alike(a, b); });
    return mesh_.communicator().any(any);
  }

  [[nodiscard]] bool swallows_a_jump(const ArrayValues& values) const {
    std::vector<Spread> spreads(mesh_.communicator().max(values.components()));
    double size = 0;
    for (int component = 0; component < count(spreads); ++component) {
      spreads[component] = spread_of(values, component);
      size = std::max({size, -spreads[component].low, spreads[component].high});
    }
    return std::any_of(spreads.begin(), spreads.end(), [&](const Spread& spread) {
      const auto [low, high, jump, contrast] = spread;
      if (jump > jump_share * (high - low) && jump > (1 - mild_ratio) * size) return true;
      if (low <= 0 || contrast * mild_ratio < 1) return false;
      return contrast > std::pow(high / low, jump_share) ||
             (contrast > steep_contrast && high < widest_range * low);
    });
  }

 private:
  /// The range of one component, and its greatest difference and ratio across a face that merging removes.
  struct Spread {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double jump = 0;
    double contrast = 1;
  };

  [[nodiscard]] Spread spread_of(const ArrayValues& values, int component) const {
    Spread own;
    const auto value = [&](Index cell) {
      return component < values.components() ? values[cell][component] : NAN;
    };
    for (Index cell = 0; cell < values.size(); ++cell) {
      if (!std::isfinite(value(cell))) continue;
      own.low = std::min(own.low, value(cell));
      own.high = std::max(own.high, value(cell));
    }
    for_each_lost_face([&](Index first, Index second) {
      const double a = value(first);
      const double b = value(second);
      if (!std::isfinite(a - b)) return;
      own.jump = std::max(own.jump, std::abs(a - b));
      if (a > 0 && b > 0) own.contrast = std::max({own.contrast, a / b, b / a});
    });
    const Communicator& ranks = mesh_.communicator();
    return {ranks.min(own.low), ranks.max(own.high), ranks.max(own.jump), ranks.max(own.contrast)};
  }

  template <class Visit>
  void for_each_lost_face(const Visit& visit) const {
    for (const auto& [inside, outside] : mesh_.face_cells) {
      if (outside != none && labels_[inside] == labels_[outside]) visit(inside, outside);
    }
  }

  const Mesh& mesh_;
  std::span<const Index> labels_;
};

bool holds(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

}  // namespace

std::vector<std::string> find_mixed_arrays(const Input& input, std::span<const Index> labels,
                                           const std::vector<std::string>& materials) {
  const Communicator& communicator = input.mesh.communicator();
  vtkCellData& data = *input.grid->GetCellData();
  const Mixing mixing(input.mesh, labels);
  std::vector<std::string> names;
  for (const std::string& name : users_arrays(data, communicator)) {
    const ArrayValues values(data.GetAbstractArray(name.c_str()), input.cell_origins);
    if (!mixing.joins_unlike(values)) continue;
    if (holds(materials, name) || !communicator.any(values.is_floating()) || mixing.swallows_a_jump(values))
      names.push_back(name);
  }
  return names;
}

std::vector<std::string> recorded_mixed_arrays(vtkFieldData& fields) {
  auto* record = vtkStringArray::SafeDownCast(fields.GetAbstractArray(mixed_arrays_field));
  std::vector<std::string> names;
  for (vtkIdType i = 0; record != nullptr && i < record->GetNumberOfValues(); ++i)
    names.push_back(record->GetValue(i));
  return names;
}

void record_mixed_arrays(const std::vector<std::string>& names, vtkFieldData& fields) {
  if (names.empty()) return;
  std::set<std::string> all(names.begin(), names.end());
  for (const std::string& name : recorded_mixed_arrays(fields)) all.insert(name);
  vtkNew<vtkStringArray> record;
  record->SetName(mixed_arrays_field);
  for (const std::string& name : all) record->InsertNextValue(name.c_str());
  fields.AddArray(record);
}

std::vector<std::string> mixed_array_warnings(const Input& input,
                                              const std::vector<std::string>& used_array_names) {
  std::vector<std::string> warnings;
  for (const std::string& name :
       names_on_any_rank(recorded_mixed_arrays(*input.grid->GetFieldData()), input.mesh.communicator())) {
    if (!holds(used_array_names, name)) continue;
    warnings.push_back(
        message("Agglomerate Mesh has merged cells that differ in the array \"", name,
                "\", which this problem uses, so the answer may be far off. Tick it under Region "
                "Arrays there. If it has too many values for that, raise Target Percent or solve "
                "on the original mesh."));
  }
  return warnings;
}

}  // namespace vem::pipeline
