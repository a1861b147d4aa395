#include "vem/cad/gmsh_job.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fstream>
#include <sstream>
#include <utility>
#include "vem/io/deck.hpp"

namespace vem {
namespace {

constexpr std::string_view first_mesh = "first.msh";
constexpr std::string_view better_mesh = "better.msh";

void write_bytes(const std::filesystem::path& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  if (!file.write(bytes.data(), std::ssize(bytes)).flush())
    fail("Cannot write to the temporary folder ", path.parent_path().string(), ". Is it full?");
}

}  // namespace

std::string_view gmsh_kind(int dimension) {
  return std::array{"Point", "Curve", "Surface", "Volume"}[dimension];
}

GmshJob::GmshJob(CadFormat format, const std::string& bytes, std::string file_name)
    : format_(format), file_name_(std::move(file_name)), program_(find_program("gmsh")) {
  if (program_.empty())
    fail("Opening ", file_name_,
         " needs the program gmsh, which is not on PATH. Install it, as with \"apt install gmsh\".");
  write_bytes(folder_.path() / safe_name(format), bytes);
}

std::string GmshJob::report(std::string_view heading, int dimension, std::string_view list) {
  const std::string entity = message(gmsh_kind(dimension), "{", list, "(i)}");
  return message("For i In {0:#", list, "() - 1}\n  b() = BoundingBox ", entity,
                 ";\n  Printf(StrCat(Sprintf(\"", heading, " %.0f %.17g %.9g %.9g %.9g %.9g %.9g %.9g \", ",
                 list, "(i), Mass ", entity, ", b(0), b(1), b(2), b(3), b(4), b(5)), ", entity,
                 ")) >> \"report.txt\";\nEndFor\n");
}

std::string GmshJob::save(std::string_view improvement) {
  const auto save_as = [](std::string_view name) {
    return message("Save \"", name, "\";\nPrintf(\"saved ", name, "\");\n");
  };
  return save_as(first_mesh) + (improvement.empty() ? "" : message(improvement, save_as(better_mesh)));
}

void GmshJob::listen(std::string_view line) {
  constexpr std::size_t longest_error = 200;
  for (const std::string_view name : {first_mesh, better_mesh}) {
    if (line == message("saved ", name)) mesh_file_ = name;
  }
  if (line.starts_with("Error") && error_.empty() && !has_mesh()) {
    error_ = without_blanks(line.substr(line.find(':') + 1, longest_error));
    std::replace_if(
        error_.begin(), error_.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  }
  for (const auto& [stage, fraction] : {std::pair{"Meshing 1D", 0.2},
                                        {"Meshing 2D", 0.25},
                                        {"Meshing 3D", 0.55},
                                        {"Optimizing mesh", 0.75},
                                        {"Meshing order 2", 0.8},
                                        {"Writing", 0.9}}) {
    if (line.find(stage) != std::string_view::npos) fraction_ = std::max(fraction_, fraction);
  }
  // Each face brings it nearer to the next stage.
  if (line.find("Meshing surface") != std::string_view::npos && fraction_ < 0.55)
    fraction_ += (0.55 - fraction_) / 100;
}

bool GmshJob::run(const std::string& options, const std::string& script, const Progress& progress) {
  mesh_file_.clear();
  write_bytes(folder_.path() / "report.txt", "");
  write_bytes(folder_.path() / "job.geo", message("SetFactory(\"OpenCASCADE\");\nGeneral.NumThreads = 1;\n",
                                                  options, "Merge \"", safe_name(format_), "\";\n", script));
  error_.clear();
  fraction_ = 0;
  const bool has_ended =
      run_program(program_, {"job.geo", "-"}, folder_,
                  {[&](std::string_view line) { listen(line); }, [&] { progress.report(fraction_); }});
  if (!has_ended && error_.empty() && !has_mesh()) error_ = "it crashed, or ran out of memory";
  return error_.empty();
}

std::vector<CadEntity> GmshJob::reported(std::string_view heading) const {
  std::vector<CadEntity> entities;
  Scanner text = scan_file(folder_.path() / "report.txt");
  for (std::string_view line; text.next_line(line);) {
    std::istringstream words{std::string(line)};
    words.imbue(std::locale::classic());
    std::string own;
    CadEntity entity;
    auto& [low, high] = entity.box;
    if (!(words >> own >> entity.tag >> entity.measure >> low.x >> low.y >> low.z >> high.x >> high.y >>
          high.z) ||
        own != heading)
      continue;
    std::getline(words >> std::ws, entity.label);
    entity.measure = std::abs(entity.measure);
    entities.push_back(std::move(entity));
  }
  return entities;
}

GmshMesh GmshJob::mesh() const {
  Scanner text(read_bytes(folder_.path() / mesh_file_), "Gmsh's mesh of " + file_name_);
  return parse_gmsh(text);
}

}  // namespace vem
