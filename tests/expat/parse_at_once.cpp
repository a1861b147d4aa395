// Expat 2.6, and Debian 12's updates of 2.5, put off parsing until more text has come. ParaView 5.11 then
// fails on XML files with appended data, as the outside meshes are. Tests and benchmarks load this to read
// them.
#include <dlfcn.h>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] void* XML_ParserCreate(const char* encoding) {
  void* expat = dlopen("libexpat.so.1", RTLD_LAZY);
  if (expat == nullptr) return nullptr;
  const auto create = reinterpret_cast<void* (*)(const char*)>(dlsym(expat, "XML_ParserCreate"));
  const auto set_deferral = reinterpret_cast<unsigned char (*)(void*, unsigned char)>(
      dlsym(expat, "XML_SetReparseDeferralEnabled"));
  void* parser = create(encoding);
  if (parser != nullptr && set_deferral != nullptr) set_deferral(parser, 0);
  return parser;
}
