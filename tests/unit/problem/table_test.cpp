#include "vem/problem/table.hpp"
#include <gtest/gtest.h>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>
#include "tests/support/checks.hpp"
#include "vem/base/random.hpp"

namespace vem::test {
namespace {

TEST(Tables, AreLinearBetweenRowsAndStepAtTwins) {
  const Table table("a", "0,1\n2,5\n2,0\n4,2");
  EXPECT_THAT((std::array{table(-1), table(1), table(2), table(3), table(9)}), ElementsAre(1, 3, 5, 1, 2));
  EXPECT_DOUBLE_EQ(table.integral(-1, 5), 1 + 6 + 2 + 2);
  EXPECT_TRUE(std::isnan(table(NAN)));
}

TEST(Tables, AreReadAsPeopleSaveThem) {
  const Table clean("a", "0,1.5\n1000,-2.25");
  for (const char* text :
       {"t,P\n0,1.5\n1000,-2.25\n", "\xEF\xBB\xBFZeit [s];Leistung [W]\r\n0;1,5\r\n;\r\n1000;-2,25\r\n\r\n",
        "sep=;\nRun 3 of 12\n\nt;P\ns;W\n0;1,5;\n1.000,0;\u22122,25;", "0\t1,5\r1e3\t-2,25",
        "# note\n  0   1.5\n 1000  -2.25 # end", "\"t\",\"P\"\n\"0\",\"1,5\"\n\"1 000\",\"-2,25\"",
        "0, +1.5\n\"1,000.0\", -2.25", ";0;1.5\n;1000;-2.25", "0 1,5\n1000 -2,25",
        "0,1.5\n0,1.5\n1000,-2.25"})
    EXPECT_TRUE(Table("a", text) == clean) << text;
}

TEST(Tables, WhatIsUnsortedOrAmbiguousIsRefusedWithItsRow) {
  for (const auto& [text, phrase] :
       std::vector<std::pair<std::string, std::string>>{{"t,P\n0,1\n\n2,1\n1,1", "row 5"},
                                                        {"0,1\n1,1\n1,2\n1,3", "row 4"},
                                                        {"0,1,5\n1,2,5", "semicolon"},
                                                        {"0;1,5\n1;2.5", "row 2"},
                                                        {"0;1\n1.500;2", "row 2"},
                                                        {"0\t1,500", "thousands"},
                                                        {"0,1\n1,", "row 2"},
                                                        {"0,1\n1,nan", "row 2"},
                                                        {"0;5 W\n1;2", "row 1"},
                                                        {"t,P\n", "no row"},
                                                        {"0,1\n1,1e999", "row 2"}})
    EXPECT_THAT(error_of([&csv = text] { Table("a", csv); }), HasSubstr(phrase)) << text;
}

TEST(Tables, TheirRangeIsThatOfTheirRows) {
  Random random(1);
  std::string text;
  for (int row = 0; row < 37; ++row) text += message(row, ' ', random.uniform(), '\n');
  const Table table("a", text);
  for (int from = 0; from < 37; ++from) {
    Range seen;
    for (int to = from; to < 37; ++to) {
      seen.add(table(to));
      EXPECT_EQ(table.values_within(from, to).width(), seen.width());
    }
  }
}

}  // namespace

}  // namespace vem::test
