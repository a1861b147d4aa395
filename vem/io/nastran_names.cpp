#include "vem/io/nastran_names.hpp"

#include <charconv>
#include <cstddef>
#include <vector>
#include "vem/io/scanner.hpp"

namespace vem {

void NastranNames::add(Kind kind, std::string_view number, std::string_view name) {
  number = without_blanks(number);
  std::int64_t value = 0;
  if (std::from_chars(number.data(), number.data() + number.size(), value).ec == std::errc())
    names_[{kind, value}] = without_blanks(name);
}

void NastranNames::read_comment(std::string_view line) {
  using Heading = std::pair<std::string_view, Kind>;
  const auto after = [&](std::string_view text) {
    const std::size_t at = line.find(text);
    return at == std::string_view::npos ? std::string_view() : line.substr(at + text.size());
  };
  if (line.starts_with("$ANSA_NAME_COMMENT;")) {
    std::vector<std::string_view> fields;
    split_fields(line, ';', fields);
    for (const auto& [card, kind] : {Heading{"P", property}, {"MAT", material}, {"SET", set}}) {
      if (fields.size() > 3 && fields[2].starts_with(card) && !fields[2].starts_with("PL"))
        add(kind, fields[1], fields[3]);
    }
  }
  for (const auto& [heading, kind] :
       {Heading{"$HMNAME PROP ", property}, {"$HMNAME MAT ", material}, {"$HMSET ", set}}) {
    if (const std::string_view name = after("\""); line.starts_with(heading))
      add(kind, after(heading), name.substr(0, name.find('"')));
  }
  for (const auto& [heading, kind] : {Heading{" Property ", property}, {" Material ", material}}) {
    if (upper_case(line).starts_with("$ FEMAP")) add(kind, after(heading), after(" : "));
  }
  for (const auto& [heading, kind] : {Heading{"Element Properties for region :", property},
                                      {"$ Material Record :", material},
                                      {" Property: ", property},
                                      {" Material: ", material}}) {
    if (!after(heading).empty()) waiting_[kind] = without_blanks(after(heading));
  }
}

void NastranNames::meet_card(Kind kind, std::int64_t number) {
  if (!waiting_[kind].empty()) names_[{kind, number}] = std::exchange(waiting_[kind], {});
}

std::string NastranNames::name(Kind kind, std::int64_t number) const {
  const auto found = names_.find({kind, number});
  return found == names_.end() ? "" : found->second;
}

}  // namespace vem
