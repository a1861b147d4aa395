#include "vem/linear/blas_threads.hpp"

#include <dlfcn.h>

#include "vem/base/threads.hpp"

namespace vem {
namespace {

/// A number that a library may offer to get and set.
class Setting {
 public:
  Setting(const char* getter, const char* setter)
      : get_(reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, getter))),
        set_(reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, setter))) {}

  /// Returns the old value.
  int exchange(int value) {
    if (get_ == nullptr || set_ == nullptr) return value;
    const int old = get_();
    if (old != value) set_(value);
    return old;
  }

 private:
  int (*get_)();
  void (*set_)(int);
};

bool blas_uses_openmp() {
  constexpr int openmp = 2;
  static const auto kind = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_parallel"));
  return kind != nullptr && kind() == openmp;
}

Setting& blas_setting() {
  // The OpenMP build follows the count of the calling thread, whatever its own says.
  static Setting setting = blas_uses_openmp()
                               ? Setting("omp_get_max_threads", "omp_set_num_threads")
                               : Setting("openblas_get_num_threads", "openblas_set_num_threads");
  return setting;
}

Setting& openmp_setting() {
  static Setting setting("omp_get_max_active_levels", "omp_set_max_active_levels");
  return setting;
}

}  // namespace

BlasThreads::BlasThreads(Count count)
    : blas_threads_(blas_setting().exchange(count == one ? 1 : thread_count())),
      // That build waits for ever for threads that it has counted on and OpenMP does not start.
      openmp_levels_(
          openmp_setting().exchange(blas_uses_openmp() && count == all && thread_count() > 1 ? 1 : 0)) {}

BlasThreads::~BlasThreads() {
  blas_setting().exchange(blas_threads_);
  openmp_setting().exchange(openmp_levels_);
}

}  // namespace vem
