#include "vem/base/child_program.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <utility>
#include "vem/base/error.hpp"

namespace vem {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

/// A program that saw the variables of a parallel job would try to join it.
std::vector<std::string> environment_in(const std::filesystem::path& folder) {
  constexpr std::array dropped{
      "HOME=", "GMSH_HOME=", "TMPDIR=", "DISPLAY=", "LD_PRELOAD=", "OMPI_", "PMI_", "PMIX_"};
  std::vector<std::string> variables{"HOME=" + folder.string(), "TMPDIR=" + folder.string(),
                                     "OMPI_MCA_ess_singleton_isolated=1"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable(*entry);
    if (std::none_of(dropped.begin(), dropped.end(),
                     [&](const char* start) { return variable.starts_with(start); }))
      variables.emplace_back(variable);
  }
  return variables;
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

struct Launch {
  char** arguments;
  char** environment;
  const char* folder;
  int output;
  int error = 0;
};

/// It shares the caller's memory until the exec, so it makes system calls only.
int become_program(void* data) {
  Launch& launch = *static_cast<Launch*>(data);
  const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
  if (setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && chdir(launch.folder) == 0 &&
      dup2(nothing, STDIN_FILENO) >= 0 && dup2(launch.output, STDOUT_FILENO) >= 0 &&
      dup2(launch.output, STDERR_FILENO) >= 0)
    execve(launch.arguments[0], launch.arguments, launch.environment);
  launch.error = errno;
  _exit(1);
}

class Child {
 public:
  Child(std::vector<std::string> arguments, const std::filesystem::path& folder) {
    std::vector<std::string> variables = environment_in(folder);
    std::vector<char*> argument_list = pointers_to(arguments);
    std::vector<char*> variable_list = pointers_to(variables);
    std::vector<std::max_align_t> stack(1 << 13);
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("Cannot run ", arguments[0], ": ", last_error(), ".");
    output_ = ends[0];
    Launch launch{argument_list.data(), variable_list.data(), folder.c_str(), ends[1]};
    // fork() would copy ParaView's page tables and stop its BLAS threads, and posix_spawn cannot tie the
    // child's life to ours.
    id_ = clone(become_program, stack.data() + stack.size(), CLONE_VM | CLONE_VFORK | SIGCHLD, &launch);
    const int error = id_ < 0 ? errno : launch.error;
    close(ends[1]);
    if (error == 0) return;
    end();
    fail("Cannot run ", arguments[0], ": ", std::generic_category().message(error), ".");
  }
  ~Child() { end(); }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  /// Appends what it prints within a short wait. False once it has ended and all is read.
  bool listen(std::string& text) {
    const bool had_ended = has_ended();
    pollfd request{output_, POLLIN, 0};
    constexpr int milliseconds = 50;
    if (poll(&request, 1, had_ended ? 0 : milliseconds) <= 0) return !had_ended;
    std::array<char, 4096> buffer{};
    const ssize_t size = read(output_, buffer.data(), buffer.size());
    if (size > 0) text.append(buffer.data(), size);
    if (size <= 0 && !had_ended) poll(nullptr, 0, 1);
    return size > 0 || !had_ended;
  }

  /// Returns whether it had ended by itself.
  bool end() {
    int status = 0;
    if (id_ > 0) {
      kill(-id_, SIGKILL);
      while (waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
    }
    id_ = 0;
    if (output_ >= 0) close(std::exchange(output_, -1));
    return WIFEXITED(status);
  }

 private:
  /// It is left unreaped, so that its number still names its group.
  [[nodiscard]] bool has_ended() const {
    siginfo_t news{};
    return waitid(P_PID, id_, &news, WEXITED | WNOHANG | WNOWAIT) != 0 || news.si_pid != 0;
  }

  pid_t id_ = 0;
  int output_ = -1;
};

}  // namespace

ScratchFolder::ScratchFolder() {
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  std::string pattern = (std::filesystem::absolute(error ? "/tmp" : parent) / "paravem-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr)
    fail("Cannot make a temporary folder: ", last_error(), ". Set TMPDIR to one that you can write to.");
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code error;
  std::filesystem::remove_all(path_, error);
}

std::filesystem::path find_program(const std::string& name) {
  std::vector<std::filesystem::path> folders;
  std::error_code error;
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(&become_program), &library) != 0) {
    // The plugin is in lib/ParaVEM or in lib/ARCHITECTURE/ParaVEM.
    std::filesystem::path above =
        std::filesystem::canonical(library.dli_fname, error).parent_path().parent_path();
    if (!above.filename().string().starts_with("lib")) above = above.parent_path();
    if (above.filename().string().starts_with("lib") && name.starts_with("paravem"))
      folders.push_back(above.parent_path() / "bin");
  }
  const char* variable = std::getenv("PATH");
  std::istringstream list(variable == nullptr ? "" : variable);
  for (std::string folder; std::getline(list, folder, ':');) folders.emplace_back(folder);

  for (const std::filesystem::path& folder : folders) {
    // A relative entry could be the folder of the user's file.
    if (folder.is_absolute() && std::filesystem::is_regular_file(folder / name, error) &&
        access((folder / name).c_str(), X_OK) == 0)
      return folder / name;
  }
  return {};
}

bool run_program(const std::filesystem::path& program, std::vector<std::string> arguments,
                 const ScratchFolder& folder, const ProgramWatch& watch) {
  arguments.insert(arguments.begin(), program.string());
  Child child(std::move(arguments), folder.path());
  for (std::string text; child.listen(text); watch.meanwhile()) {
    for (std::size_t end = 0; (end = text.find_first_of("\r\n")) != std::string::npos; text.erase(0, end + 1))
      watch.on_line(std::string_view(text).substr(0, end));
  }
  return child.end();
}

}  // namespace vem
