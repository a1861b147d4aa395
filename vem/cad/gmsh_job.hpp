#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "vem/base/child_program.hpp"
#include "vem/base/progress.hpp"
#include "vem/cad/cad_format.hpp"
#include "vem/geometry/box.hpp"
#include "vem/io/gmsh.hpp"

namespace vem {

/// A solid, a face or an edge, as Gmsh reports it.
struct CadEntity {
  int tag = 0;
  /// Its volume or area.
  double measure = 0;
  Box box;
  /// A path such as Shapes/cooler/1/sink, or nothing.
  std::string label;
};

/// Runs Gmsh on a copy of a CAD file, in a folder of its own. Scripts must hold nothing from the file but
/// numbers.
class GmshJob {
 public:
  /// Throws if there is no Gmsh.
  GmshJob(CadFormat format, const std::string& bytes, std::string file_name);

  /// Lines of script that report each entity of a list, under a heading.
  static std::string report(std::string_view heading, int dimension, std::string_view list);

  /// Lines that save the mesh, try to improve it, and save it again. A failure after the first saving does
  /// not count.
  static std::string save(std::string_view improvement);

  /// Runs `options`, reads the file, and runs `script`. False if Gmsh failed.
  bool run(const std::string& options, const std::string& script, const Progress& progress);
  /// These are of the last run.
  [[nodiscard]] std::vector<CadEntity> reported(std::string_view heading) const;
  [[nodiscard]] const std::string& first_error() const { return error_; }
  [[nodiscard]] bool has_mesh() const { return !mesh_file_.empty(); }
  [[nodiscard]] GmshMesh mesh() const;

 private:
  void listen(std::string_view line);

  CadFormat format_;
  std::string file_name_;
  std::filesystem::path program_;
  ScratchFolder folder_;
  std::string error_;
  /// The last that was saved whole.
  std::string mesh_file_;
  double fraction_ = 0;
};

/// Point, Curve, Surface or Volume.
std::string_view gmsh_kind(int dimension);

}  // namespace vem
