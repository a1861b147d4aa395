#pragma once

namespace vem {

#ifdef __x86_64__
template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}
#endif

/// Runs a kernel with AVX2 and FMA if the processor has them, so that one binary is fast on new ones and
/// still runs on old ones.
template <class Kernel>
void run_fastest(const Kernel& kernel) {
#ifdef __x86_64__
  static const bool has_avx2 = __builtin_cpu_supports("avx2") != 0 && __builtin_cpu_supports("fma") != 0;
  if (has_avx2) return run_with_avx2(kernel);
#endif
  kernel();
}

}  // namespace vem
