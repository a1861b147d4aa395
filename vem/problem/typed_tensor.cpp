#include "vem/problem/typed_tensor.hpp"

#include <cstddef>
#include "vem/base/error.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem {

std::vector<std::string> tensor_entries(const std::string& property, const std::string& text) {
  if (!trimmed(text).starts_with('[')) return {};
  const char* advice = "Write [kx, ky, kz], or [kxx, kyy, kzz, kxy, kyz, kxz].";
  if (!trimmed(text).ends_with(']')) fail(property, " starts with [ but does not end with ]. ", advice);
  const std::size_t end = text.rfind(']');
  std::vector<std::string> entries;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t start = text.find('[') + 1, at = start; at <= end; ++at) {
    if (text[at] == '"' && text[at - 1] != '\\') is_quoted = !is_quoted;
    if (!is_quoted) depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (at < end && (is_quoted || depth > 0 || text[at] != ',')) continue;
    entries.push_back(std::string(start, ' ') + text.substr(start, at - start));
    if (is_blank(entries.back())) fail(property, " has an empty entry. ", advice);
    start = at + 1;
  }
  if (entries.size() != 2 && entries.size() != 3 && entries.size() != 6)
    fail(property, " has ", entries.size(), entries.size() == 1 ? " entry. " : " entries. ", advice);
  return entries;
}

}  // namespace vem
