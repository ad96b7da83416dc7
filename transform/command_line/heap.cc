#include "transform/command_line/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <climits>
#include <cstdint>
#include <cstdlib>

namespace sft {

void ShareOneHeap() { mallopt(M_ARENA_MAX, 1); }

void PreferHugePages() {
  constexpr int kReserve = 1 << 30;
  constexpr int kUsualPad = 1 << 17;
  constexpr uintptr_t kHugePage = uintptr_t{1} << 21U;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  mallopt(M_TOP_PAD, kReserve);
  char* const start = static_cast<char*>(sbrk(0));
  // Makes the heap grow now, by the reserve.
  void* volatile block = std::malloc(kHugePage);
  std::free(block);
  mallopt(M_TOP_PAD, kUsualPad);
  // A small program ends before the first whole huge page.
  char* const first = start + 2 * kHugePage - reinterpret_cast<uintptr_t>(start) % kHugePage;
  char* const end = static_cast<char*>(sbrk(0));
  if (first < end) madvise(first, static_cast<size_t>(end - first), MADV_HUGEPAGE);
}

}  // namespace sft
