#include "vem/base/lists.hpp"

#include "vem/base/memory.hpp"

namespace vem {

Lists concatenate(std::span<const Lists> parts) {
  std::size_t lists = 0;
  std::size_t values = 0;
  for (const Lists& part : parts) {
    lists += part.size();
    values += part.values.size();
  }
  Lists result;
  reserve_large(result.offsets, lists + 1);
  reserve_large(result.values, values);
  for (const Lists& part : parts) {
    const std::int64_t start = result.offsets.back();
    for (const std::int64_t end : std::span(part.offsets).subspan(1)) result.offsets.push_back(start + end);
    result.values.insert(result.values.end(), part.values.begin(), part.values.end());
  }
  return result;
}

Lists group_by(std::span<const Index> keys, Index key_count) {
  Lists result;
  result.offsets.assign(key_count + 1, 0);
  for (const Index key : keys) {
    if (key != none) ++result.offsets[key + 1];
  }
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  assign_large(result.values, result.offsets.back());
  std::vector<std::int64_t> next(result.offsets.begin(), result.offsets.end() - 1);
  for (Index item = 0; item < count(keys); ++item) {
    if (keys[item] != none) result.values[next[keys[item]]++] = item;
  }
  return result;
}

Lists transpose(const Lists& lists, Index value_count) {
  Lists result;
  result.offsets.assign(value_count + 1, 0);
  for (const Index value : lists.values) ++result.offsets[value + 1];
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  assign_large(result.values, lists.values.size());
  std::vector<std::int64_t> next(result.offsets.begin(), result.offsets.end() - 1);
  for (Index list = 0; list < lists.size(); ++list) {
    for (const Index value : lists[list]) result.values[next[value]++] = list;
  }
  return result;
}

}  // namespace vem
