#include "vem/io/formats.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "tests/fuzz/exercise_parsers.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/paths.hpp"
#include "vem/io/mesh_files.hpp"

namespace vem::test {
namespace {

namespace fs = std::filesystem;

class Files : public testing::Test {
 protected:
  void SetUp() override { fs::create_directories(folder_); }
  void TearDown() override { fs::remove_all(folder_); }

  [[nodiscard]] fs::path path(const std::string& name) const { return folder_ / name; }
  fs::path save(const std::string& name, const std::string& text) {
    std::ofstream(path(name), std::ios::binary) << text;
    return path(name);
  }
  std::string refusal(const std::string& name, const std::string& text) {
    return error_of([&] { read_mesh_file(save(name, text)); });
  }

 private:
  fs::path folder_ = fs::temp_directory_path() / message("paravem_io_", getpid());
};

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

const std::string square = "OFF\n4 2 0\n0 0 0\n1.5 0 0\n1.5 1 0\n0 1 0\n3 0 1 2\n3 0 2 3\n";
const std::string tet_nodes = "# nodes\n4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n";
const std::string tet_elements = "1 0\n0 4\n0 3 0 1 2\n1 3\n0 1 3\n2 3 1 2 3\n3 3 0 2 3\n# end\n";

TEST_F(Files, OffAsPeopleSaveIt) {
  std::string utf16 = "\xff\xfe";
  for (const char c : square) utf16 += std::string{c, '\0'};
  for (const std::string& text :
       {square, replaced(square, "\n", "\r\n"), replaced(square, "\n", "\r"), "\xef\xbb\xbf" + square, utf16,
        replaced(square, " ", "\t "), replaced(square, "\n", " # note\n\n"),
        replaced(square, "OFF\n", "off "), replaced(square, "OFF\n", ""), replaced(square, "1.5", "+0.15D1"),
        replaced(square, "2 3\n", "2 3 255 0 0")}) {
    EXPECT_DOUBLE_EQ(total_measure(connect(read_mesh_file(save("a.OFF", text)))), 1.5) << text;
  }
}

TEST_F(Files, OffKeywordsComeInAnyOrder) {
  for (const auto& [keyword, extras] : {std::pair<std::string, std::string>{"NCOFF", " 9 9 9 9 9 9 9"},
                                        {"CNOFF", " 9 9 9 9 9 9"},
                                        {"CSTOFF", " 9 9 9 9 9 9"},
                                        {"NSTCOFF", " 9 9 9 9 9 9 9 9 9"}}) {
    for (const char* separator : {"\n", "  "}) {
      if (*separator == ' ' && keyword == "CNOFF") continue;
      const std::string text = message(keyword, "\n3 1 0\n0 0 0", extras, separator, "3 0 0", extras,
                                       separator, "0 1 0", extras, "\n3 0 1 2\n");
      EXPECT_DOUBLE_EQ(total_measure(connect(read_mesh_file(save("a.off", text)))), 1.5) << text;
    }
  }
  EXPECT_THAT(refusal("a.off", "CC" + square), HasSubstr("three coordinates"));
  EXPECT_THAT(refusal("a.off", "4" + square), HasSubstr("three coordinates"));
}

TEST_F(Files, OffVerticesMayShareALine) {
  const std::vector<Vec3> corners{{0, 0, 0}, {1.5, 0, 0}, {1.5, 1, 0}, {0, 1, 0}};
  for (const char* text : {"OFF\n4 1 0\n0 0 0  1.5 0 0  1.5 1 0  0 1 0\n4 0 1 2 3\n",
                           "OFF4 1 0\n0 0 0\n1.5 0 0  1.5 1 0 # two\n0 1 0\n4 0 1 2 3\n"}) {
    EXPECT_EQ(read_mesh_file(save("a.off", text)).points, corners) << text;
  }
  EXPECT_THAT(refusal("a.off", "OFF\n3 1 0\n0 0 0 0 0 1\n1 0 0 0 0 1\n0 1 0 0 0 1\n3 0 1 2\n"),
              AllOf(HasSubstr("line 3"), HasSubstr("NOFF")));
}

TEST_F(Files, OvmNeedsNoHeaderLine) {
  const std::string sections =
      "Vertices\n3\n0 0 0\n3 0 0\n0 1 0\nEdges\n3\n0 1\n1 2\n2 0\nFaces\n1\n3 0 2 4\nPolyhedra\n0\n";
  for (const char* header : {"OVM ASCII\n", "OVM\n", "", "\n# a comment\n"})
    EXPECT_DOUBLE_EQ(total_measure(connect(read_mesh_file(save("a.ovm", header + sections)))), 1.5);
  EXPECT_THAT(refusal("a.ovm", square), HasSubstr("starts with"));
}

TEST_F(Files, TheLocalePlaysNoPart) {
  struct Commas : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\1"; }
  };
  const Mesh mesh = random_mesh(MeshFamily::tri, 4);
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Commas));
  write_mesh_file(mesh, path("a.off"));
  const CellSoup soup = read_mesh_file(path("a.off"));
  std::locale::global(before);
  EXPECT_EQ(soup.points, mesh.points);
}

TEST_F(Files, BrokenFilesAreRefusedWithTheirLine) {
  EXPECT_THAT(refusal("a.off", square.substr(0, square.size() - 8)),
              AllOf(HasSubstr("line 7"), HasSubstr("cut short")));
  EXPECT_THAT(refusal("a.off", square.substr(0, square.size() - 3)), HasSubstr("line 8"));
  EXPECT_THAT(refusal("a.off", replaced(square, "0 2 3", "0 2 4")),
              AllOf(HasSubstr("line 8"), HasSubstr("0 to 3")));
  EXPECT_THAT(refusal("a.off", replaced(square, "1.5", "1,5")),
              AllOf(HasSubstr("line 4"), HasSubstr("decimals")));
  EXPECT_THAT(refusal("a.off", replaced(square, "4 2 0", "4 1 0")),
              AllOf(HasSubstr("line 8"), HasSubstr("more data")));
  EXPECT_THAT(refusal("a.off", replaced(square, "4 2 0", "5 2 0")), HasSubstr("line 7"));
  EXPECT_THAT(refusal("a.off", ""), HasSubstr("line 1"));
  EXPECT_THAT(
      refusal("a.ovm",
              "OVM ASCII\nVertices\n3\n0 0 0\n1 0 0\n0 1 0\nEdges\n3\n0 1\n1 2\n2 0\nFaces\n1\n3 0 4 2\n"),
      HasSubstr("line 14"));
  EXPECT_THAT(refusal("lone.ele", tet_elements), HasSubstr("lone.node"));
  EXPECT_THAT(error_of([&] { read_mesh_file(path("none.off")); }), HasSubstr("Cannot read"));
}

TEST_F(Files, ABillionVerticesAreRefusedAtTheHeader) {
  EXPECT_THAT(refusal("a.off", "OFF\n1000000000 1 0\n0 0 0\n"), HasSubstr("line 2"));
  EXPECT_THAT(refusal("a.ovm", "OVM ASCII\nVertices\n1000000000\n0 0 0\n"), HasSubstr("line 3"));
  save("a.ele", tet_elements);
  EXPECT_THAT(refusal("a.node", "1000000000 3 0 0\n0 0 0 0\n"), HasSubstr("line 1"));
}

TEST_F(Files, RfOpensFromEitherHalfWithFacesTurnedOutwards) {
  for (const fs::path& half : {save("t.NODE", tet_nodes), save("t.ele", tet_elements)}) {
    const Mesh mesh = connect(read_mesh_file(half));
    expect_valid_mesh(mesh);
    EXPECT_DOUBLE_EQ(total_measure(mesh), 1.0 / 6);
  }
  EXPECT_THAT(refusal("t.ele", "1 4 0\n0 0 1 2 3\n"), HasSubstr("TetGen"));
}

TEST_F(Files, MeshesComeBackExactly) {
  for (const Mesh& mesh : {random_mesh(MeshFamily::tri, 4), u_shaped_mesh(2, 3),
                           random_mesh(MeshFamily::voronoi, 2), u_shaped_mesh(3, 3)}) {
    for (const char* name : {"a.off", "a.OVM"}) {
      if (mesh.dimension == 3 && name == std::string("a.off")) continue;
      write_mesh_file(mesh, path(name));
      const Mesh again = connect(read_mesh_file(path(name)));
      EXPECT_EQ(again.points, mesh.points);
      EXPECT_EQ(again.face_count(), mesh.face_count());
      EXPECT_EQ(again.cell_faces.offsets, mesh.cell_faces.offsets);
      EXPECT_NEAR(total_measure(again), 1, 1e-14);
    }
  }
}

TEST_F(Files, AFailedWriteLeavesTheOldFileWhole) {
  const fs::path file = save("a.off", square);
  EXPECT_THAT(error_of([&] { write_mesh_file(regular_mesh(3, 1), file); }), HasSubstr(".ovm"));

  // A limit on the size of files stands in for a full disk.
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string error = error_of([&] { write_mesh_file(regular_mesh(2, 9), file); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(error, HasSubstr("Nothing was changed"));
  EXPECT_EQ(read_mesh_file(file).cell_count(), 2);
  EXPECT_EQ(std::distance(fs::directory_iterator(path("")), {}), 1);
}

// The corpus holds the fuzzer's seeds and the inputs on which it has found faults.
TEST(FuzzCorpus, IsReadOrRefused) {
  int files = 0;
  for (const auto& entry : fs::directory_iterator(source_dir() / "tests/fuzz/corpus")) {
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    EXPECT_EQ(exercise_parsers(bytes.str()) > 0, entry.path().stem().string().starts_with("sound"))
        << entry.path();
    ++files;
  }
  EXPECT_GE(files, 3);
}

}  // namespace
}  // namespace vem::test
