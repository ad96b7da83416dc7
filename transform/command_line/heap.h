// Fits the C library's heap to a process that builds up one large program and then ends.
#ifndef SFT_TRANSFORM_COMMAND_LINE_HEAP_H_
#define SFT_TRANSFORM_COMMAND_LINE_HEAP_H_

namespace sft {

// Before any thread starts. The command runs on a thread of its own, to which glibc would give a
// second heap that PreferHugePages() cannot reach.
void ShareOneHeap();

// Asks for huge pages for the heap, since a large program otherwise spends much of its time in page
// faults. docs/performance.md compares this with mimalloc. It only reserves addresses, and does
// nothing where they or huge pages are not to be had.
void PreferHugePages();

}  // namespace sft

#endif  // SFT_TRANSFORM_COMMAND_LINE_HEAP_H_
