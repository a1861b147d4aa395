#pragma once

#include <gtest/gtest.h>

#include <filesystem>

namespace vem::test {

/// The folder of outside meshes and reference values, which may be absent.
std::filesystem::path shared_dir();
std::filesystem::path source_dir();

}  // namespace vem::test

#define SKIP_WITHOUT_SHARED()                                       \
  if (!std::filesystem::exists(vem::test::shared_dir() / "meshes")) \
  GTEST_SKIP() << "PARAVEM_SHARED_DIR is absent"
