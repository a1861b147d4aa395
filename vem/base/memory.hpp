#pragma once

#include <string_view>

namespace vem {

/// The bytes that this process can still take, by the least of the machine's, its control group's and its own limits.
double available_memory();

/// Throws, with the estimate and the advice, if `work` needs more than is available.
void require_memory(double needed, double available, std::string_view work, std::string_view advice);

}  // namespace vem
