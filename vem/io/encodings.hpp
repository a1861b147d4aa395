#pragma once

#include <string>
#include <string_view>

namespace vem {

/// Drops a byte-order mark, and turns UTF-16 into UTF-8. Anything else stays as it is.
std::string decode(std::string text);

bool is_utf8(std::string_view text);
std::string from_latin1(std::string_view text);

}  // namespace vem
