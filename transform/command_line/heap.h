// Fits the C library's heap to a process that builds up one large program and then ends.
#ifndef SFT_TRANSFORM_COMMAND_LINE_HEAP_H_
#define SFT_TRANSFORM_COMMAND_LINE_HEAP_H_

namespace sft {

// Before any thread starts. One thread allocates nearly all, and a heap of its own would grow more
// slowly.
void ShareOneHeap();

// Page faults are a sixth of the time that a large program takes. This only reserves addresses,
// and does nothing where they or huge pages are not to be had.
void PreferHugePages();

}  // namespace sft

#endif  // SFT_TRANSFORM_COMMAND_LINE_HEAP_H_
