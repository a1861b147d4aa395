#include "plugin/proxies/python_trace.hpp"

#include <dlfcn.h>

namespace vem::client {
namespace {

// It runs in a namespace of its own, so as to leave no name in the user's.
constexpr const char* script = R"(exec('''
import ast
import sys

helper = getattr(sys.modules.get("paraview.smtrace"), "PropertyTraceHelper", None)
original = getattr(helper, "create_multiline_string", None)

def faithful(self, literal):
    written = original(self, literal)
    try:
        return written if written == literal or ast.literal_eval(written) == ast.literal_eval(literal) else literal
    except (SyntaxError, ValueError):
        return literal

if original:
    helper.create_multiline_string = faithful
''', {}))";

/// Looked up at run time, so that the plugin needs no Python where ParaView has none.
template <class Function>
Function* python_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

}  // namespace

void mend_python_trace() {
  static bool is_mended = false;
  if (is_mended) return;
  auto* is_running = python_function<int()>("Py_IsInitialized");
  auto* lock = python_function<int()>("PyGILState_Ensure");
  auto* unlock = python_function<void(int)>("PyGILState_Release");
  auto* run = python_function<int(const char*, void*)>("PyRun_SimpleStringFlags");
  if (is_running == nullptr || lock == nullptr || unlock == nullptr || run == nullptr || is_running() == 0)
    return;
  is_mended = true;
  const int state = lock();
  run(script, nullptr);
  unlock(state);
}

}  // namespace vem::client
