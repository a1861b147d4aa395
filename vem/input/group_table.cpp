#include "vem/input/group_table.hpp"

#include <vtkDataArray.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkStringArray.h>

#include <cstdint>
#include <iomanip>
#include <limits>
#include <sstream>

#include "vem/base/error.hpp"
#include "vem/base/matching.hpp"
#include "vem/input/array_values.hpp"

namespace vem::pipeline {
namespace {

constexpr int greatest_key = std::numeric_limits<int>::max();

std::string spell(const Names& names) {
  std::string text;
  for (const std::string& name : names) text += message(' ', std::quoted(name));
  return text;
}

std::istringstream open_line(const std::string& line) {
  std::istringstream text(line);
  text.imbue(std::locale::classic());
  return text;
}

Names read_names(std::istringstream& text) {
  Names names;
  for (std::string name; text >> std::quoted(name);) names.insert(name);
  return names;
}

int hash_of(const std::string& text) {
  std::uint64_t bits = 1;
  for (const char c : text) bits = scramble(bits + static_cast<unsigned char>(c));
  return static_cast<int>(bits % greatest_key);
}

}  // namespace

GroupTable::GroupTable(const std::vector<vtkFieldData*>& sources, const Communicator& communicator) {
  std::set<std::string> lines;
  for (vtkFieldData* fields : sources) {
    auto* record = vtkStringArray::SafeDownCast(fields->GetAbstractArray(group_names_field));
    for (vtkIdType i = 0; record != nullptr && i < record->GetNumberOfValues(); ++i)
      lines.insert(record->GetValue(i));
  }
  for (const std::string& line : names_on_any_rank({lines.begin(), lines.end()}, communicator)) {
    std::istringstream text = open_line(line);
    int key = none;
    if (!(text >> key) || key < 0) continue;
    const Names names = read_names(text);
    if (entries_.try_emplace(key, names).first->second == names) continue;
    fail("The field array ", group_names_field, " gives the key ", key, " both to", spell(entries_[key]),
         " and to", spell(names), ". Rename one of these groups.");
  }
}

std::vector<int> GroupTable::add(const std::vector<Names>& own, const Communicator& communicator) {
  std::vector<std::string> lines;
  for (const Names& names : own) lines.push_back(spell(names));
  std::map<std::string, int> keys{{"", none}};
  for (const std::string& line : names_on_any_rank(lines, communicator)) {
    if (line.empty()) continue;
    std::istringstream text = open_line(line);
    const Names names = read_names(text);
    int key = hash_of(line);
    while (entries_.try_emplace(key, names).first->second != names) key = (key + 1) % greatest_key;
    keys[line] = key;
  }
  std::vector<int> own_keys;
  for (const std::string& line : lines) own_keys.push_back(keys.at(line));
  return own_keys;
}

const Names& GroupTable::names_of(int key) const {
  static const Names nothing;
  const auto found = entries_.find(key);
  return found == entries_.end() ? nothing : found->second;
}

void GroupTable::write(vtkFieldData& fields) const {
  if (entries_.empty()) return;
  vtkNew<vtkStringArray> record;
  record->SetName(group_names_field);
  for (const auto& [key, names] : entries_) record->InsertNextValue(message(key, spell(names)).c_str());
  fields.AddArray(record);
}

int key_at(vtkDataArray* keys, Index row) {
  const double value = keys == nullptr ? none : keys->GetComponent(row, 0);
  return value >= 0 && value <= greatest_key ? static_cast<int>(value) : none;
}

}  // namespace vem::pipeline
