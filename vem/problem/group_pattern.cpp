#include "vem/problem/group_pattern.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace vem {
namespace {

bool is_escape(std::string_view text, std::size_t at) {
  return text[at] == '\\' && at + 1 < text.size() &&
         std::string_view("*\"'\\").find(text[at + 1]) != std::string_view::npos;
}

char folded(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

GroupPattern::GroupPattern(std::string_view written) : written_(written), parts_(1) {
  for (std::size_t at = 0; at < written.size(); ++at) {
    if (written[at] == '*') {
      parts_.emplace_back();
      continue;
    }
    if (is_escape(written, at)) ++at;
    parts_.back() += written[at];
  }
}

bool GroupPattern::matches(std::string_view name) const {
  if (parts_.size() == 1) return name == parts_[0];
  if (!name.starts_with(parts_[0])) return false;
  name.remove_prefix(parts_[0].size());
  for (std::size_t i = 1; i + 1 < parts_.size(); ++i) {
    const std::size_t at = name.find(parts_[i]);
    if (at == std::string_view::npos) return false;
    name.remove_prefix(at + parts_[i].size());
  }
  return name.ends_with(parts_.back());
}

std::size_t GroupPattern::distance(std::string_view name) const {
  // Levenshtein's distances from the pattern so far to each beginning of the name.
  std::vector<std::size_t> costs(name.size() + 1);
  std::iota(costs.begin(), costs.end(), 0);
  for (const std::string& part : parts_) {
    for (std::size_t i = 1; &part != parts_.data() && i < costs.size(); ++i)
      costs[i] = std::min(costs[i], costs[i - 1]);
    for (const char c : part) {
      std::size_t diagonal = costs[0]++;
      for (std::size_t i = 1; i < costs.size(); ++i) {
        const std::size_t replaced = diagonal + (folded(c) == folded(name[i - 1]) ? 0 : 1);
        diagonal = std::exchange(costs[i], std::min({replaced, costs[i] + 1, costs[i - 1] + 1}));
      }
    }
  }
  return costs.back();
}

std::size_t find_closing_quote(std::string_view text, std::size_t start) {
  for (std::size_t at = start + 1; at < text.size(); at += is_escape(text, at) ? 2 : 1) {
    if (text[at] == text[start]) return at;
  }
  return std::string_view::npos;
}

std::string quoted_name(std::string_view name) {
  std::string text = "\"";
  for (const char c : name) {
    if (c == '*' || c == '"' || c == '\\') text += '\\';
    text += c;
  }
  return text + '"';
}

}  // namespace vem
