#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace vem {

/// A new folder that only this user can enter. It is removed with all that is in it.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// Looks on PATH, and for our own first where they are installed with the plugin. Empty if it is nowhere.
std::filesystem::path find_program(const std::string& name);

struct ProgramWatch {
  /// Gets each line that the program prints.
  std::function<void(std::string_view)> on_line;
  /// Called ten times a second at least. If either throws, the program is killed.
  std::function<void()> meanwhile;
};

/// Runs a program without a shell, with the folder as its working, home and temporary one. Neither it nor its
/// children outlive the call. Returns whether it ended by itself, without a crash.
bool run_program(const std::filesystem::path& program, std::vector<std::string> arguments,
                 const ScratchFolder& folder, const ProgramWatch& watch);

}  // namespace vem
