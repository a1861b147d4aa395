#pragma once

namespace vem {

/// Sets OpenBLAS's threads while it lives, and stops CHOLMOD's own OpenMP threads from fighting them for the
/// cores. It does nothing about a library that is not loaded.
class BlasThreads {
 public:
  enum Count { one, all };

  explicit BlasThreads(Count count);
  ~BlasThreads();
  BlasThreads(const BlasThreads&) = delete;
  BlasThreads& operator=(const BlasThreads&) = delete;

 private:
  int blas_threads_;
  int openmp_levels_;
};

}  // namespace vem
