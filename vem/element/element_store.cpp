#include "vem/element/element_store.hpp"

#include <utility>

namespace vem {
namespace {

double bytes_of(const Projections& known) {
  constexpr double overhead = 600;
  double entries = 0;
  for (const Matrix* matrix : {&known.mass, &known.moments, &known.dof_values, &known.l2, &known.energy,
                               &known.mass_factor, &known.gradient})
    entries += static_cast<double>(matrix->rows() * matrix->stride());
  return overhead + 8 * entries;
}

}  // namespace

std::shared_ptr<const Projections> ElementStore::find(Signature signature) {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(signature);
  if (found == entries_.end()) return nullptr;
  found->second.is_used = true;
  return found->second.projections;
}

void ElementStore::keep(Signature signature, const Projections& projections) {
  const std::lock_guard lock(mutex_);
  ++built_;
  if (bytes_ + bytes_of(projections) > most_bytes_ || entries_.contains(signature)) return;
  entries_.emplace(signature, Entry{std::make_shared<const Projections>(projections)});
  bytes_ += bytes_of(projections);
}

void ElementStore::forget_unused() {
  const std::lock_guard lock(mutex_);
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    if (std::exchange(entry->second.is_used, false)) {
      ++entry;
      continue;
    }
    bytes_ -= bytes_of(*entry->second.projections);
    entry = entries_.erase(entry);
  }
}

}  // namespace vem
