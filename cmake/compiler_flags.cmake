# Flags for all targets. Beside CMake's build types there are Sanitize (ASan and UBSan) and Fuzz
# (the same with libFuzzer's coverage; needs Clang).
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast
                    -Wno-missing-field-initializers $<$<BOOL:${SFT_WERROR}>:-Werror>)
# GCC 12 says this of every absl::InlinedVector that is moved while empty.
# The Lint build only makes command lines for clang-tidy, which does not know the flag.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Lint")
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endif()
add_link_options(LINKER:--as-needed)

if(CMAKE_BUILD_TYPE MATCHES "^(Sanitize|Fuzz)$")
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS SFT_SANITIZED)
  add_link_options(-fsanitize=address,undefined)
  # Relocating the sanitizers' tables would slow each of the thousands of runs in the tests.
  add_compile_options(-fno-pie)
  add_link_options(-no-pie)
endif()
if(CMAKE_BUILD_TYPE STREQUAL "Fuzz")
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Each stage is compiled apart, so only the linker can inline the small functions of one into another.
include(CheckIPOSupported)
check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)

# For CMAKE_UNITY_BUILD, which ./dev turns on.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16 CACHE STRING "Source files in one unity file")
