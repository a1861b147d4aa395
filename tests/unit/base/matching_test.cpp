#include "vem/base/matching.hpp"

#include "tests/support/checks.hpp"
#include "vem/base/memory.hpp"

namespace vem::test {

TEST(Matching, CombinesItemsWithEqualKeys) {
  std::vector<int> values{1, 2, 4, 8};
  Matching({}, std::vector<Key>{{1, 2, 3}, {1, 2, 4}, {1, 2, 3}, {0, 2, 3}}).combine(values, std::plus<>());
  EXPECT_THAT(values, ElementsAre(5, 2, 5, 8));
}

TEST(Lists, TransposeAndGroup) {
  Lists lists;
  lists.push_back({2, 0});
  lists.push_back({2});
  EXPECT_EQ(transpose(lists, 3), (Lists{{0, 1, 1, 3}, {0, 0, 1}}));
  EXPECT_EQ(group_by(std::array{1, none, 0, 1}, 2), (Lists{{0, 1, 3}, {2, 0, 3}}));
}

TEST(Memory, RefusalGivesTheEstimateAndTheAdvice) {
  EXPECT_GT(available_memory(), 1e6);
  EXPECT_THAT(error_of([] { require_memory(3e9, 2e9, "It", "Do less."); }),
              AllOf(HasSubstr("3 GB"), HasSubstr("Do less.")));
}

}  // namespace vem::test
