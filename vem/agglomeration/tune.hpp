#pragma once
#include <cstdlib>
namespace vem { inline double knob(const char* name, double value) { const char* s = std::getenv(name); return s ? atof(s) : value; } }
