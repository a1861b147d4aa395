#include <regex>

#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/base/random.hpp"
#include "vem/geometry/box.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/problem/sampler.hpp"

namespace vem::test {
namespace {

/// A unit cube with the volumes "low" and "high", the surface "middle" between them and the node set "top".
Problem named_cube(const Mesh& mesh) {
  Problem problem{.source = "0", .elsewhere = Elsewhere::insulated};
  NamedGroups& groups = problem.groups;
  groups.names = {{"low", true}, {"high", true}, {"middle"}, {"top"}};
  for (Index name = 0; name < count(groups.names); ++name) groups.sets.push_back({name});
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    groups.cell_sets.push_back(bounds(mesh.points, mesh.cell_vertices[cell]).centre().z < 0.5 ? 0 : 1);
  const auto is_middle = [&mesh](Index face) { return std::abs(face_centroid(mesh, face).z - 0.5) < 1e-9; };
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (is_middle(face)) groups.face_sets.values.push_back(2);
    groups.face_sets.close_list();
  }
  problem.face_layers = [is_middle](Index face) { return is_middle(face) ? 1 : 0; };
  for (const Vec3& point : mesh.points) groups.vertex_sets.push_back(point.z > 0.99 ? 3 : none);
  return problem;
}

TEST(Groups, EachKindTakesItsOwnFaces) {
  const Mesh mesh = regular_mesh(3, 4);
  for (const auto& [where, area] :
       std::vector<std::pair<std::string, double>>{{R"(group("low"))", 3},
                                                   {R"(group("middle"))", 1},
                                                   {R"(group("top"))", 1},
                                                   {R"(group("*"))", 7},
                                                   {R"(group("low") && nx > 0.9)", 0.5},
                                                   {R"(group("middle") and x < 0.25)", 0.25},
                                                   {R"(group("top") == 0)", 5},
                                                   {R"(group ( 'hi*' ) - group("top"))", 2}}) {
    Problem problem = named_cube(mesh);
    problem.reaction = "1";
    problem.boundary_conditions = {{where, BoundaryType::neumann, "1"}};
    EXPECT_NEAR(solve(mesh, problem).balance.inflows[0], area, 1e-8) << where;
  }
}

TEST(Groups, InAContactAVolumeHoldsFromEitherSide) {
  const Mesh mesh = regular_mesh(3, 2);
  const Problem problem = named_cube(mesh);
  const auto inner_area = [&](const std::string& where, Sampler::Scope scope) {
    Sampler sampler(mesh, problem, "Test", where, scope);
    double area = 0;
    for (Index face = 0; face < mesh.face_count(); ++face) {
      sampler.enter_face(face);
      if (!mesh.is_boundary(face)) area += sampler({}) * norm(face_vector(mesh, face));
    }
    return area;
  };
  EXPECT_EQ(inner_area(R"(group("low") && group("high"))", Sampler::Scope::contact), 1);
  EXPECT_EQ(inner_area(R"(group("low"))", Sampler::Scope::contact), 2);
  EXPECT_EQ(inner_area(R"(group("middle"))", Sampler::Scope::contact), 1);
  EXPECT_EQ(inner_area(R"(group("low"))", Sampler::Scope::selection), 0);
}

TEST(Groups, AnUnknownNameListsTheOthers) {
  const Mesh mesh = regular_mesh(3, 2);
  Problem problem = named_cube(mesh);
  problem.source = R"(group("Midle"))";
  EXPECT_THAT(error_of([&] { solve(mesh, problem); }),
              testing::AllOf(testing::HasSubstr("SourceTerm"), testing::HasSubstr(R"(nearest is "middle")"),
                             testing::HasSubstr(R"("high", "low", "middle", "top")"),
                             testing::HasSubstr("unticked")));
  for (const char* text : {"group(low)", "group(\"low)", R"(group("low", "high"))", "\"low\"", "group()"}) {
    problem.source = text;
    EXPECT_THAT(error_of([&] { solve(mesh, problem); }), testing::HasSubstr("one name in straight quotes"));
  }
  problem.source = R"(2 group("low"))";
  EXPECT_THAT(error_of([&] { solve(mesh, problem); }), testing::HasSubstr("operator is missing"));
}

std::string random_text(Random& random, std::string_view alphabet, int longest) {
  std::string text(static_cast<std::size_t>(random.uniform(0, longest + 1)), ' ');
  for (char& c : text) c = alphabet[static_cast<std::size_t>(random.uniform(0, count(alphabet)))];
  return text;
}

TEST(Groups, StarsMatchAsInARegularExpression) {
  Random random(5);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::string pattern = random_text(random, "ab*", 5);
    const std::string name = random_text(random, "ab", 6);
    const bool matches =
        std::regex_match(name, std::regex(std::regex_replace(pattern, std::regex("\\*"), ".*")));
    ASSERT_EQ(GroupPattern(pattern).matches(name), matches) << pattern << " on " << name;
    ASSERT_EQ(GroupPattern(pattern).distance(name) == 0, matches) << pattern << " on " << name;
  }
}

TEST(Groups, AnyTextIsAName) {
  Random random(6);
  const std::vector<std::string> variables{"t", "_g0", "group"};
  for (int trial = 0; trial < 500; ++trial) {
    const std::string name = random_text(random, "t \"'\\*()=,<&|\n\xc3\xa9", 8);
    const std::string text = "_g0 + group + 4 * group(" + quoted_name(name) + ")";
    Expression expression("Test", text, variables);
    ASSERT_EQ(expression.groups().size(), 1) << text;
    ASSERT_TRUE(expression.groups()[0].matches(name)) << text;
    ASSERT_FALSE(expression.groups()[0].matches(name + "*")) << text;
    expression[1] = 1;
    expression[2] = 2;
    expression.set_group(0, true);
    ASSERT_EQ(expression.evaluate(), 7) << text;
    ASSERT_FALSE(mentions(std::span(&text, 1), "t")) << text;
  }
}

}  // namespace
}  // namespace vem::test
