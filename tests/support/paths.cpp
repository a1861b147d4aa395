#include "tests/support/paths.hpp"

namespace vem::test {

std::filesystem::path shared_dir() { return PARAVEM_SHARED_DIR; }
std::filesystem::path source_dir() { return PARAVEM_SOURCE_DIR; }

}  // namespace vem::test
