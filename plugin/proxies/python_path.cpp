#include "plugin/proxies/python_path.hpp"

#include <dlfcn.h>

#include <filesystem>

namespace vem::client {

void extend_python_path() {
  // vtkPythonInterpreter::PrependPythonPath, which a ParaView without Python does not have.
  auto* prepend = reinterpret_cast<void (*)(const char*)>(
      dlsym(RTLD_DEFAULT, "_ZN20vtkPythonInterpreter17PrependPythonPathEPKc"));
  Dl_info library{};
  if (prepend == nullptr || dladdr(reinterpret_cast<void*>(&extend_python_path), &library) == 0) return;
  std::error_code failure;
  const std::filesystem::path plugin = std::filesystem::canonical(library.dli_fname, failure);
  if (!failure) prepend((plugin.parent_path() / "python").c_str());
}

}  // namespace vem::client
