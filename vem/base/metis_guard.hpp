#pragma once

#include <functional>

namespace vem {

/// Runs work that may call METIS, one caller at a time, since METIS draws from the C library's one random
/// sequence. Meanwhile and afterwards, SIGTERM and SIGABRT do what the application has asked for.
void with_metis(const std::function<void()>& work);

}  // namespace vem
