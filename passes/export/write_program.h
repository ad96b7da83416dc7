// A delay-free program as Prolog text.
#ifndef SFT_PASSES_EXPORT_WRITE_PROGRAM_H_
#define SFT_PASSES_EXPORT_WRITE_PROGRAM_H_

#include <string_view>

#include "grammar/base/output_buffer.h"
#include "grammar/write/writer.h"
#include "passes/model/program.h"

namespace sft {

// "evar", "enonground" and so on.
std::string_view TestName(Test test);

// The predicates in order, as PredicateWriter writes them. Returns the tests that they use.
TestSet WritePredicates(const Program& program, const Workspace& workspace, OutputBuffer& out,
                        WriteOptions options = {});

// evar/1 and enonground/1, and the other definitions of encoding.pl that `tests` need.
void WriteEncoding(TestSet tests, const Program& program, Workspace& workspace, OutputBuffer& out);

}  // namespace sft

#endif  // SFT_PASSES_EXPORT_WRITE_PROGRAM_H_
