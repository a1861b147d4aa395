#include "tests/fuzz/exercise_parsers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  vem::test::exercise_parsers({data, size});
  return 0;
}
