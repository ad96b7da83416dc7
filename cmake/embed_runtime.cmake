# Writes OUTPUT, a C++ file that holds each .pl file of DIRECTORY. Run with cmake -P.
file(GLOB_RECURSE names RELATIVE "${DIRECTORY}" "${DIRECTORY}/*.pl")
set(entries "")
foreach(name IN LISTS names)
  file(READ "${DIRECTORY}/${name}" text)
  string(APPEND entries "      {\"${name}\", R\"sft_prolog(${text})sft_prolog\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "// Generated from runtime-prolog/.
#include \"passes/model/runtime_files.h\"

std::span<const sft::RuntimeFile> sft::RuntimeFiles() {
  static constexpr RuntimeFile kFiles[] = {  // NOLINT(modernize-avoid-c-arrays)
${entries}  };
  return kFiles;
}
")
