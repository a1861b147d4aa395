#include "filters/input/mixed_arrays.hpp"

#include <vtkCellData.h>
#include <vtkStringArray.h>

#include <algorithm>

#include "filters/input/array_values.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::filters {
namespace {

// Neighbours differ by a jump if that is this share of the array's range, or of its logarithm's.
constexpr double jump_share = 0.6;
// The jump matters if its foot is below this share of its top.
constexpr double mild_ratio = 0.7;
// Means may lose this share of the resistance ∫ 1 / value.
constexpr double harmless_loss = 0.5;
// Values further apart than this are the tail of a source, and no conductivity.
constexpr double greatest_contrast = 1e7;

/// What the merged cells do to one component of a floating array.
struct Spread {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double widest = 0;
  double contrast = 1;
  double resistance = 0;
  double merged_resistance = 0;

  /// The values on both sides of a face that merging removes.
  void add_face(double a, double b) {
    if (!std::isfinite(a - b)) return;
    widest = std::max(widest, std::abs(a - b));
    if (a > 0 && b > 0) contrast = std::max({contrast, a / b, b / a});
  }

  void add_cell(const ArrayValues& values, int component, std::span<const Index> parts,
                std::span<const double> measures) {
    double measure = 0;
    double integral = 0;
    for (const Index part : parts) {
      const double value = values[part][component];
      if (!std::isfinite(value)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
      if (value <= 0) continue;
      measure += measures[part];
      integral += measures[part] * value;
      resistance += measures[part] / value;
    }
    if (integral > 0) merged_resistance += measure * measure / integral;
  }

  [[nodiscard]] Spread over(const Communicator& ranks) const {
    return {ranks.min(low),      ranks.max(high),       ranks.max(widest),
            ranks.max(contrast), ranks.sum(resistance), ranks.sum(merged_resistance)};
  }

  /// `size` is that of the array's largest component.
  [[nodiscard]] bool is_harmful(double size) const {
    if (widest > jump_share * (high - low) && widest > (1 - mild_ratio) * size) return true;
    if (low <= 0 || contrast * mild_ratio < 1) return false;
    return contrast > std::pow(high / low, jump_share) ||
           (high < greatest_contrast * low && merged_resistance < (1 - harmless_loss) * resistance);
  }
};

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

  bool is_harmful(const ArrayValues& values) {
    if (measures_.empty() && !labels_.empty()) {
      members_ = group_by(labels_, *std::max_element(labels_.begin(), labels_.end()) + 1);
      for (Index cell = 0; cell < mesh_.cell_count(); ++cell) measures_.push_back(cell_measure(mesh_, cell));
    }
    std::vector<Spread> spreads(mesh_.communicator().max(values.components()));
    double size = 0;
    for (int i = 0; i < count(spreads); ++i) {
      Spread own;
      if (i < values.components()) {
        for_each_lost_face([&](Index a, Index b) { own.add_face(values[a][i], values[b][i]); });
        for (Index cell = 0; cell < members_.size(); ++cell)
          own.add_cell(values, i, members_[cell], measures_);
      }
      spreads[i] = own.over(mesh_.communicator());
      size = std::max({size, -spreads[i].low, spreads[i].high});
    }
    return std::any_of(spreads.begin(), spreads.end(),
                       [&](const Spread& spread) { return spread.is_harmful(size); });
  }

 private:
  template <class Visit>
  void for_each_lost_face(const Visit& visit) const {
    for (const auto& [inside, outside] : mesh_.face_cells) {
      if (outside != none && labels_[inside] == labels_[outside]) visit(inside, outside);
    }
  }

  const Mesh& mesh_;
  std::span<const Index> labels_;
  Lists members_;
  std::vector<double> measures_;
};

bool holds(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

}  // namespace

std::vector<std::string> find_mixed_arrays(const Input& input, std::span<const Index> labels,
                                           const std::vector<std::string>& materials) {
  const Communicator& communicator = input.mesh.communicator();
  vtkCellData& data = *input.grid->GetCellData();
  Mixing mixing(input.mesh, labels);
  std::vector<std::string> names;
  for (const std::string& name : users_arrays(data, communicator)) {
    const ArrayValues values(data.GetAbstractArray(name.c_str()), input.cell_origins);
    if (!mixing.joins_unlike(values)) continue;
    if (holds(materials, name) || !communicator.any(values.is_floating()) || mixing.is_harmful(values))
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

}  // namespace vem::filters
