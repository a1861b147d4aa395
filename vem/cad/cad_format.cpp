#include "vem/cad/cad_format.hpp"

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <map>
#include <utility>
#include "vem/io/scanner.hpp"

namespace vem {
namespace {

/// What stands after a place in a STEP file, up to the end of its record, in capitals and without blanks.
std::string rest_of_record(std::string_view text, std::size_t place) {
  constexpr std::size_t longest = 1000;
  const std::string_view rest = text.substr(std::min(place, text.size()), longest);
  std::string record = upper_case(rest.substr(0, rest.find(';')));
  std::erase_if(record, [](char c) { return c == ' ' || c == '\r' || c == '\n' || c == '\t'; });
  return record;
}

/// A unit such as the inch is defined by another, so the one that counts is that which a context names.
std::string_view step_unit(std::string_view text) {
  const std::string context = rest_of_record(text, text.find("GLOBAL_UNIT_ASSIGNED_CONTEXT"));
  const std::string units = context.substr(0, context.find(')')) + ",";
  constexpr std::string_view keyword = "LENGTH_UNIT";
  for (std::size_t at = text.find(keyword); at != std::string_view::npos; at = text.find(keyword, at + 1)) {
    const std::string record = rest_of_record(text, text.rfind(';', at) + 1);
    const std::size_t sign = record.find('=');
    const std::size_t label = record.rfind('#', sign);
    if (label == std::string::npos ||
        units.find(record.substr(label, sign - label) + ",") == std::string::npos)
      continue;
    for (const auto& [word, unit] : {std::pair{"'INCH", "in"},
                                     {"'FOOT", "ft"},
                                     {"'FEET", "ft"},
                                     {"MILLI", "mm"},
                                     {"CENTI", "cm"},
                                     {"MICRO", "um"},
                                     {"'MET", "m"},
                                     {"$,.METRE.", "m"}}) {
      if (record.find(word) != std::string::npos) return unit;
    }
  }
  return "mm";
}

/// It is the fourteenth entry of the global section, whose texts go by their lengths, as 4HINCH.
std::string_view iges_unit(std::string_view text) {
  constexpr std::size_t data_columns = 72;
  constexpr std::size_t enough = 1 << 16;
  Scanner lines(std::string(text.substr(0, enough)), "");
  std::string global;
  for (std::string_view line; lines.next_line(line);) {
    if (line.size() > data_columns && line[data_columns] == 'G') global += line.substr(0, data_columns);
  }
  const char separator = global.starts_with("1H") && global.size() > 2 ? global[2] : ',';
  std::string_view rest = global;
  std::size_t number = 0;
  for (int entry = 1; entry <= 14; ++entry) {
    rest = without_blanks(rest);
    number = 0;
    const auto digits = static_cast<std::size_t>(
        std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr - rest.data());
    const std::size_t end =
        rest.find(separator, rest.substr(digits, 1) == "H" ? digits + 1 + std::min(number, enough) : 0);
    if (end == std::string_view::npos) return "mm";
    rest.remove_prefix(end + 1);
  }
  static const std::map<std::size_t, std::string_view> flags{{0, "in"}, {1, "in"}, {4, "ft"},
                                                             {6, "m"},  {9, "um"}, {10, "cm"}};
  return flags.contains(number) ? flags.at(number) : "mm";
}

}  // namespace

std::optional<CadFormat> cad_format_of(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".step" || extension == ".stp") return CadFormat::step;
  if (extension == ".iges" || extension == ".igs") return CadFormat::iges;
  if (extension == ".brep" || extension == ".brp") return CadFormat::brep;
  return std::nullopt;
}

std::string_view safe_name(CadFormat format) {
  return format == CadFormat::step ? "part.step" : format == CadFormat::iges ? "part.iges" : "part.brep";
}

const LengthUnit* examine_cad_text(CadFormat format, std::string_view text, const std::string& file_name) {
  constexpr std::size_t head_size = 4096;
  const auto begins_with = [head = text.substr(0, head_size)](std::string_view word) {
    return head.find(word) != std::string_view::npos;
  };
  if (format == CadFormat::brep) {
    if (!begins_with("CASCADE Topology")) fail(file_name, " is not a BREP file of Open CASCADE in text.");
    return nullptr;
  }
  if (format == CadFormat::step) {
    if (!begins_with("ISO-10303-21"))
      fail(file_name, " is not a STEP file: it does not start with ISO-10303-21.");
    if (text.rfind("END-ISO-10303-21") == std::string_view::npos)
      fail(file_name, " is cut short: it does not end with END-ISO-10303-21.");
    return length_unit_named(step_unit(text));
  }
  constexpr std::size_t section_column = 72;
  if (text.size() <= section_column || (text[section_column] != 'S' && text[section_column] != 'G'))
    fail(file_name, " is not an IGES file in lines of 80 characters.");
  return length_unit_named(iges_unit(text));
}

}  // namespace vem
