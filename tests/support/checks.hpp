#pragma once

#include <gmock/gmock.h>

#include "tests/support/meshes.hpp"

namespace vem::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Checks, with none of the library's own judgement, that every cell is a disc or a ball with outward faces,
/// and that faces and cells name each other.
void expect_valid_mesh(const Mesh& mesh);

}  // namespace vem::test
