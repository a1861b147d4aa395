#include "vem/io/gmsh.hpp"

#include <vtkCellType.h>

#include <fstream>

#include "tests/support/checks.hpp"
#include "tests/support/paths.hpp"
#include "vem/base/random.hpp"

namespace vem::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string old_square =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    "$PhysicalNames\n1\n2 5 \"a \"b\" # c\"\n$EndPhysicalNames\n"
    "$Nodes\n4\n10 0 0 0\n5000000000 1 0 0\n30 1 1 0\n7 0 1 0\n$EndNodes\n"
    "$Elements\n3\n1 2 2 5 1 10 5000000000 30\n2 2 2 5 1 10 30 7\n3 2 2 6 1 10 7 30\n$EndElements\n";

GmshMesh parsed(const std::string& bytes) {
  Scanner text(bytes, "a.msh");
  return parse_gmsh(text);
}

std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::set<std::string> names_of(const GmshMesh& mesh, Index element) {
  return mesh.memberships[mesh.elements[element].membership].names;
}

TEST(Gmsh, AnElementInTwoGroupsIsOneCell) {
  const GmshMesh mesh = parsed(old_square);
  EXPECT_THAT(mesh.element_points.values, ElementsAre(0, 1, 2, 0, 2, 3));
  EXPECT_THAT(names_of(mesh, 0), ElementsAre("a \"b\" # c"));
  EXPECT_THAT(names_of(mesh, 1), ElementsAre("Surface 6", "a \"b\" # c"));
  EXPECT_TRUE(mesh.warnings.empty());
}

TEST(Gmsh, NamesComeAsUtf8) {
  const std::string latin = changed(old_square, "a \"b\" # c", "K\xfchler");
  EXPECT_THAT(names_of(parsed(latin), 0), ElementsAre("K\xc3\xbchler"));
  EXPECT_THAT(parsed(latin).warnings, ElementsAre(HasSubstr("Latin-1")));
  std::string wide = "\xff\xfe";
  for (const char c : latin) wide += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, '\0'};
  wide = changed(wide, {'K', '\0'}, "\x3d\xd8\x25\xdd");
  EXPECT_THAT(names_of(parsed(wide), 0), ElementsAre("\xf0\x9f\x94\xa5\xc3\xbchler"));
  EXPECT_TRUE(parsed(wide).warnings.empty());
}

TEST(Gmsh, PartitionsAndParametersAreLeftOut) {
  const GmshMesh mesh = parsed(
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Comments\n$Nodes\n$EndComments\n"
      "$PartitionedEntities\n2\n0\n0 1 2 0\n8 2 1 2 1 2 0 0 0 1 1 0 1 5 0\n"
      "2 2 1 1 1 0 0 0 1 1 0 1 5 0\n3 2 1 1 2 0 0 0 1 1 0 1 5 0\n$EndPartitionedEntities\n"
      "$Nodes\n1 4 1 4\n2 2 1 4\n1 2 3 4\n0 0 0 9 9\n1 0 0 9 9\n1 1 0 9 9\n0 1 0 9 9\n$EndNodes\n"
      "$Elements\n3 3 1 3\n1 8 1 1\n1 1 3\n2 2 2 1\n2 1 2 3\n2 3 2 1\n3 1 3 4\n$EndElements\n");
  EXPECT_THAT(mesh.element_points.values, ElementsAre(0, 1, 2, 0, 2, 3));
  EXPECT_EQ(mesh.points[2], (Vec3{1, 1, 0}));
  EXPECT_EQ(mesh.elements[1].entity, 1);
  EXPECT_THAT(names_of(mesh, 1), ElementsAre("Surface 5"));
}

TEST(Gmsh, GroupsOfPartitionsGoByTheModelsNames) {
  const std::string names =
      "$PhysicalNames\n5\n1 5 \"edge\"\n2 5 \"plate\"\n1 7 \"_part{1,2}_physical{5}_dim{1}\"\n"
      "2 8 \"_part{1}_physical{5}_dim{2}\"\n2 9 \"_part{2}_physical{0}_dim{2}\"\n$EndPhysicalNames\n";
  const std::string old_form =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + names +
      "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
      "$Elements\n3\n1 1 2 7 8 1 3\n2 2 4 8 2 1 1 1 2 3\n3 2 4 9 3 1 2 1 3 4\n$EndElements\n";
  const std::string new_form =
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" + names +
      "$PartitionedEntities\n2\n0\n0 1 2 0\n8 2 1 2 1 2 0 0 0 1 1 0 1 7 0\n"
      "2 2 1 1 1 0 0 0 1 1 0 1 8 0\n3 2 2 1 2 0 0 0 1 1 0 1 9 0\n$EndPartitionedEntities\n"
      "$Nodes\n1 4 1 4\n2 2 0 4\n1 2 3 4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n$EndNodes\n"
      "$Elements\n3 3 1 3\n1 8 1 1\n1 1 3\n2 2 2 1\n2 1 2 3\n2 3 2 1\n3 1 3 4\n$EndElements\n";
  for (const std::string& text : {old_form, new_form}) {
    const GmshMesh mesh = parsed(text);
    ASSERT_THAT(mesh.element_points.values, ElementsAre(0, 1, 2, 0, 2, 3));
    EXPECT_THAT(names_of(mesh, 0), ElementsAre("plate"));
    EXPECT_EQ(mesh.memberships[mesh.elements[0].membership].number, 5);
    EXPECT_TRUE(names_of(mesh, 1).empty());
    EXPECT_TRUE(mesh.warnings.empty());
  }
}

TEST(Gmsh, WhatIsLostGetsAWarning) {
  const std::string bare = old_square.substr(0, old_square.find("$Elements"));
  const GmshMesh mesh = parsed(bare + "$Elements\n1\n1 26 2 0 1 10 30 7 5000000000\n$EndElements\n");
  EXPECT_EQ(mesh.elements[0].vtk_type, VTK_LINE);
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("Save all elements"), HasSubstr("above order 2")));
}

TEST(Gmsh, FaultsAreRefusedWithTheirLine) {
  for (const auto& [from, to, phrase] : std::vector<std::array<std::string, 3>>{
           {"2.2 0", "4 0", "line 2: version 4 is not read"},
           {"$MeshFormat", "(0 \"Fluent\")", "Fluent"},
           {"\"a \"b\" # c\"", "a", "line 6: expected a physical name"},
           {"$Nodes\n4", "$Nodes\n1000000000", "line 9: the number of nodes"},
           {"$Nodes\n4", "$Nodes\n3", "line 13: expected $EndNodes"},
           {"30 1 1 0", "30 1,5 1 0", "line 12: expected an x coordinate"},
           {"7 0 1 0", "10 0 1 0", "have the number 10"},
           {"10 30 7", "10 30 8", "line 18: an element has the node 8"},
           {"10 30 7", "10 30 7 7", "line 18: expected the end of the line"},
           {"2 2 2 5", "2 34 2 5", "line 18: the element type 34"},
           {"$EndElements", "", "cut short"},
           {"$Elements", "$Elephants", "line 15: the section that starts here never ends"}}) {
    const std::string text = changed(old_square, from, to);
    EXPECT_THAT(error_of([&] { parsed(text); }), HasSubstr(phrase));
  }
}

TEST(Gmsh, ACutFileIsRefusedAndADamagedOneDoesNoHarm) {
  Random random(8);
  for (const char* form : {"2_text", "2_binary", "4_text", "4_binary"}) {
    std::ostringstream file;
    file << std::ifstream(source_dir() / message("tests/fuzz/corpus/sound_gmsh_", form, ".msh"),
                          std::ios::binary)
                .rdbuf();
    const std::string whole = file.str();
    ASSERT_EQ(parsed(whole).elements.size(), 4);
    for (std::size_t size = 0; size + 1 < whole.size(); ++size) {
      EXPECT_THROW(parsed(whole.substr(0, size)), Error) << form << " cut at " << size;
      std::string damaged = whole;
      damaged[size] = static_cast<char>(random.uniform(-128, 127));
      error_of([&] {
        const GmshMesh mesh = parsed(damaged);
        EXPECT_THAT(mesh.element_points.values, testing::Each(testing::Lt(count(mesh.points))));
      });
    }
  }
}

}  // namespace
}  // namespace vem::test
