#pragma once

#include <cstddef>
#include <string_view>

namespace vem {

/// The bytes that this process can still take, by the least of the machine's, its control group's and its own
/// limits.
double available_memory();

/// Whether the process leaves as much as it takes, so that it may keep what it might need again.
bool memory_is_plentiful();

/// Asks for huge pages under a large block that is about to be filled. On a big mesh, the first touch of
/// ordinary pages takes longer than the work done in them.
void prefer_huge_pages(void* block, std::size_t bytes);

/// Has the system supply the pages of a large, unused block on all threads. Clearing them takes longer than
/// filling them.
void touch_pages(void* block, std::size_t bytes);

template <class Vector>
void reserve_large(Vector& vector, std::size_t size) {
  if (size <= vector.capacity()) return;
  vector.reserve(size);
  prefer_huge_pages(vector.data(), size * sizeof(*vector.data()));
}

template <class Vector>
void assign_large(Vector& vector, std::size_t size, const typename Vector::value_type& value = {}) {
  vector.clear();
  const bool is_new = size > vector.capacity();
  reserve_large(vector, size);
  if (is_new) touch_pages(vector.data(), size * sizeof(*vector.data()));
  vector.assign(size, value);
}

/// Throws, with the estimate and the advice, if `work` needs more than is available.
void require_memory(double needed, double available, std::string_view work, std::string_view advice);

}  // namespace vem
