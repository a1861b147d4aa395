#include "vem/io/deck.hpp"

#include <cerrno>
#include <cstddef>
#include <fstream>
#include <string>
#include <utility>

namespace vem {
namespace {

constexpr std::size_t deepest_include = 16;
constexpr std::size_t most_includes = 10'000;

/// Decks from Windows spell names in any case. Empty if there is no such file.
std::filesystem::path in_any_case(std::filesystem::path found, const std::filesystem::path& name) {
  std::error_code error;
  for (const std::filesystem::path& step : name) {
    if (std::filesystem::exists(found / step, error)) {
      found /= step;
      continue;
    }
    const std::filesystem::path folder = std::exchange(found, {});
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
      if (lower_case(entry.path().filename().string()) == lower_case(step.string())) found = entry.path();
    }
    if (found.empty()) break;
  }
  return found;
}

}  // namespace

void check_readable(const std::filesystem::path& path) {
  std::error_code error;
  if (std::filesystem::file_size(path, error) == static_cast<std::uintmax_t>(-1))
    fail("Cannot read ", path.string(), ": ", error.message(), ". Check the file name.");
  if (!std::ifstream(path))
    fail("Cannot read ", path.string(), ": ", std::generic_category().message(errno), ".");
}

std::string read_bytes(const std::filesystem::path& path) {
  check_readable(path);
  std::string text(std::filesystem::file_size(path), '\0');
  if (!std::ifstream(path, std::ios::binary).read(text.data(), std::ssize(text)))
    fail("Cannot read ", path.string(), ": ", std::generic_category().message(errno), ".");
  return text;
}

Deck::Deck(Scanner first, bool opens_files) : opens_files_(opens_files) {
  open_.push_back(&files_.emplace_back(std::move(first)));
}

bool Deck::next_line(std::string_view& line) {
  while (!open_.back()->next_line(line)) {
    if (open_.size() == 1) return false;
    open_.pop_back();
  }
  return true;
}

std::filesystem::path Deck::locate(std::string_view name) const {
  std::string spelled(name);
  std::replace(spelled.begin(), spelled.end(), '\\', '/');
  const std::filesystem::path given(spelled);
  // A full path may be one of the machine that wrote the deck.
  const bool is_full = given.is_absolute() || spelled.find(":/") == 1;
  for (const std::filesystem::path& wanted : {given, is_full ? given.filename() : given}) {
    for (const Scanner* file : {open_.back(), open_.front()}) {
      std::filesystem::path found =
          in_any_case(std::filesystem::absolute(file->file_name()).parent_path(), wanted);
      if (std::error_code error; std::filesystem::is_regular_file(found, error)) return found;
    }
  }
  return {};
}

void Deck::include(std::string_view name) {
  const std::filesystem::path path = opens_files_ && !name.empty() ? locate(name) : "";
  if (path.empty()) text().refuse("the included file \"", name, "\" is missing. Put it beside this one.");
  for (const Scanner* file : open_) {
    if (std::error_code error; std::filesystem::equivalent(path, file->file_name(), error))
      text().refuse("including \"", name, "\" makes a loop, since that file is being read already.");
  }
  if (open_.size() > deepest_include)
    text().refuse("includes are nested over ", deepest_include, " deep, which is the limit.");
  if (files_.size() > most_includes)
    text().refuse("there are over ", most_includes, " includes, which is the limit.");
  open_.push_back(&files_.emplace_back(scan_file(path)));
}

}  // namespace vem
