#include <array>
#include <cmath>
#include <fstream>
#include <functional>
#include <random>
#include <sstream>
#include <string>
#include <utility>
#include "tests/fuzz/exercise_parsers.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/paths.hpp"
#include "vem/base/child_program.hpp"
#include "vem/geometry/box.hpp"

namespace vem::test {
namespace {

using Parser = NamedMesh (*)(Deck&);

NamedMesh deck_of(Parser parse, const std::string& text) {
  Deck deck(Scanner(text, "deck"));
  return parse(deck);
}

std::string refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no refusal";
}

/// The box round the cells or the points of a name, and their number.
std::string extent_of(const NamedMesh& mesh, const std::string& name) {
  Box box;
  const auto add = [&](vtkIdType point) {
    Vec3 place;
    for (int axis = 0; axis < 3; ++axis)
      place[axis] = std::round(1e9 * mesh.grid->GetPoint(point)[axis]) / 1e9 + 0.0;
    box.add(place);
  };
  std::array<int, 2> members{};
  for (Index cell = 0; cell < count(mesh.cell_sets); ++cell) {
    if (!mesh.sets[mesh.cell_sets[cell]].contains(name)) continue;
    ++members[0];
    for (const vtkIdType point : *mesh.grid->GetCell(cell)->GetPointIds()) add(point);
  }
  for (Index point = 0; point < count(mesh.point_sets); ++point) {
    if (!mesh.sets[mesh.point_sets[point]].contains(name)) continue;
    ++members[1];
    add(point);
  }
  return members == std::array{0, 0}
             ? "none"
             : message(members[0], " cells, ", members[1], " nodes, ", box.low, box.high);
}

std::string seed_file(const std::string& name) {
  return read_bytes(source_dir() / "tests/fuzz/corpus" / name);
}

const std::string brick_nodes =
    "*NODE\n1,0,0,0\n2,1,0,0\n3,1,2,0\n4,0,2,0\n5,0,0,3\n6,1,0,3\n7,1,2,3\n8,0,2,3\n";
const std::string brick = brick_nodes + "*ELEMENT,TYPE=C3D8R,ELSET=E\n1,1,2,3,4,5,6,7,8\n";

TEST(Abaqus, ShiftsAnInstanceAndThenTurnsIt) {
  const NamedMesh mesh = deck_of(parse_abaqus, seed_file("sound_abaqus.txt"));
  for (const char* name : {"A", "Block", "All", "A.All", "Steel"})
    EXPECT_EQ(extent_of(mesh, name), "1 cells, 0 nodes, (-1, 2, 0)(0, 3, 1)") << name;
  EXPECT_EQ(extent_of(mesh, "Base"), "0 cells, 3 nodes, (-1, 2, 0)(0, 3, 0)");
  EXPECT_THAT(mesh.warnings, IsEmpty());
}

TEST(Abaqus, NumbersTheSidesOfABrickOfEitherHand) {
  const std::array sides{"(0, 0, 0)(1, 2, 0)", "(0, 0, 3)(1, 2, 3)", "(0, 0, 0)(1, 0, 3)",
                         "(1, 0, 0)(1, 2, 3)", "(0, 2, 0)(1, 2, 3)", "(0, 0, 0)(0, 2, 3)"};
  for (int side = 0; side < 6; ++side) {
    const std::string surface = message("*Surface,name=F\ne,s", side + 1);
    EXPECT_THAT(extent_of(deck_of(parse_abaqus, brick + surface), "F"), testing::EndsWith(sides[side]));
    EXPECT_THAT(
        extent_of(deck_of(parse_abaqus,
                          message(brick_nodes, "*ELEMENT,TYPE=C3D8,ELSET=E\n1,5,6,7,8,1,2,3,4\n", surface)),
                  "F"),
        testing::EndsWith(sides[side < 2 ? 1 - side : side]));
  }
}

TEST(Abaqus, TakesASetOfFacesFromCaeAsItsNodes) {
  const NamedMesh mesh =
      deck_of(parse_abaqus, brick +
                                "*Nset,nset=Hot\n1,2,3,4\n*Elset,elset=HOT\n1\n*Nset,nset=e,generate\n1,"
                                "2000000000\n*Elset,elset=_Picked,internal\n1\n");
  EXPECT_EQ(extent_of(mesh, "Hot"), "0 cells, 4 nodes, (0, 0, 0)(1, 2, 0)");
  EXPECT_THAT(extent_of(mesh, "Hot (volume)"), testing::StartsWith("1 cells"));
  EXPECT_THAT(extent_of(mesh, "E"), testing::StartsWith("1 cells, 0 nodes"));
  EXPECT_EQ(extent_of(mesh, "_Picked"), "none");
}

TEST(Abaqus, SaysOnceWhatItSkips) {
  const NamedMesh mesh = deck_of(parse_abaqus, brick +
                                                   "*Element,type=S4\n2,1,2,3,4\n*Element,type=MASS\n3,1\n*"
                                                   "Step\n*Include,input=absent\n*Film\n*film\n*End Step\n");
  EXPECT_THAT(mesh.warnings,
              ElementsAre(AllOf(HasSubstr("*FILM, *STEP, elements of type MASS."), HasSubstr("Shells"))));
}

TEST(Abaqus, RefusesWithTheCause) {
  for (const auto& [more, cause] : {std::pair{"*NGEN\n1,5", "line 12: *NGEN makes"},
                                    {"*ELEMENT,TYPE=C3D4\n2,1,2,3,99", "node 99"},
                                    {"*ELEMENT,TYPE=C3D4\n2,1,2,3", "4 nodes of a C3D4"},
                                    {"*NODE\n1,5,5,5", "another place"},
                                    {"*ELSET,ELSET=B\nabsent", "earlier element set"},
                                    {"*SURFACE,NAME=B\nE,S7", "side 7"},
                                    {"*PART,NAME=P", "cut short"}})
    EXPECT_THAT(refusal_of([text = brick + more] { deck_of(parse_abaqus, text); }), HasSubstr(cause));
}

TEST(Decks, IncludeFilesWithoutLoopsOrEnd) {
  const ScratchFolder folder;
  const auto put = [&](const std::string& name, const std::string& text) {
    std::ofstream(folder.path() / name) << text;
  };
  const auto read = [&](Parser parse, const std::string& text) {
    put("main", text);
    Deck deck(scan_file(folder.path() / "main"));
    return parse(deck).grid->GetNumberOfCells();
  };
  std::filesystem::create_directory(folder.path() / "Mesh");
  put("Mesh/nodes.inc", brick_nodes.substr(6));
  put("Mesh/all.inp", "*NODE\n*INCLUDE, INPUT=nodes.inc\n" + brick.substr(brick_nodes.size()));
  EXPECT_EQ(read(parse_abaqus, "*Include, input=\"mesh\\ALL.inp\"\n"), 1);
  put("bulk", seed_file("sound_nastran.txt"));
  EXPECT_EQ(read(parse_nastran, "INCLUDE 'C:\\work\\bu\n  lk'\n"), 1);
  put("back", "*INCLUDE,INPUT=./main");
  for (int depth = 0; depth < 20; ++depth)
    put(message("deep", depth), message("*INCLUDE,INPUT=deep", depth + 1));
  for (const auto& [name, cause] :
       {std::pair{"back", "loop"}, {"deep0", "16 deep"}, {"absent", "missing"}, {"Mesh", "missing"}})
    EXPECT_THAT(refusal_of([&, text = message("*INCLUDE,INPUT=", name)] { read(parse_abaqus, text); }),
                HasSubstr(cause));
}

TEST(Nastran, MixesFieldsAndCoordinateSystems) {
  const NamedMesh mesh = deck_of(parse_nastran, seed_file("sound_nastran.txt"));
  for (const char* name : {"lid", "Volume 7", "Material 1"})
    EXPECT_EQ(extent_of(mesh, name), "1 cells, 0 nodes, (0, 0, 0)(1, 1, 1)") << name;
  EXPECT_EQ(extent_of(mesh, "Node set 9"), "0 cells, 3 nodes, (0, 0, 0)(1, 1, 0)");
}

TEST(Nastran, PutsMissingNodesMidway) {
  const NamedMesh mesh = deck_of(parse_nastran,
                                 "CORD2S,1,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID,1\nGRID,2,,2.\nGRID,3,1,2.,90."
                                 ",90.\nGRID\t4\t\t0.\t0.\t2.\nGRID,5,,1.,-.1\nCTETRA,1,1,1,2,3,4,5\n");
  ASSERT_EQ(mesh.grid->GetCellType(0), VTK_QUADRATIC_TETRA);
  const double* last = mesh.grid->GetCell(0)->GetPoints()->GetPoint(9);
  EXPECT_LT(norm(Vec3{last[0], last[1] - 1, last[2] - 1}), 1e-15);
}

TEST(Nastran, RefusesWithTheCause) {
  for (const auto& [text, cause] : {std::pair{"GRID,1,4", "system 4"},
                                    {"GRID,1,4\nCORD2R,4,4", "depends on itself"},
                                    {"GRID,1\n=,*1", "repeat"},
                                    {"GRID,1,,1..", "line 1: expected a number"},
                                    {"CHEXA,1,1,1,2,3,4,5,6,+A\n+B,7,8", "continuation"},
                                    {"MAT1,1", "It has MAT1"}})
    EXPECT_THAT(refusal_of([own = text] { deck_of(parse_nastran, own); }), HasSubstr(cause));
}

TEST(Parsers, SurviveSeededDamage) {
  std::mt19937 chance(1);
  GlobalIndex cells = 0;
  for (const char* name :
       {"abaqus.txt", "nastran.txt", "unv.txt", "medit.txt", "fluent.txt", "med_lists.bin"}) {
    const std::string sound = seed_file(message("sound_", name));
    for (int trial = 0; trial < 150; ++trial) {
      std::string text = sound;
      text.replace(chance() % text.size(), chance() % 4, sound.substr(chance() % sound.size(), chance() % 6));
      cells += exercise_parsers(text);
    }
  }
  EXPECT_GT(cells, 100);
}

}  // namespace

}  // namespace vem::test
