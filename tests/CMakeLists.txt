find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
list(FILTER support_sources EXCLUDE REGEX "_test\\.cc$")
add_library(sft_test_support STATIC ${support_sources})
target_link_libraries(sft_test_support PUBLIC sft_grammar_base)
target_include_directories(sft_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(sft_test_support PRIVATE
  SFT_BINARY="$<TARGET_FILE:sf-transform>" SFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cc)
set(fuzz_sources fuzz/fuzz_checks.cc fuzz/fuzz_target.cc)
# The fuzzer's seeds need the sanitizers, and would make a release optimise the whole tool twice.
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  list(FILTER test_sources EXCLUDE REGEX "/fuzz/seeds_test\\.cc$")
else()
  list(APPEND test_sources ${fuzz_sources})
endif()
add_executable(sft_tests ${test_sources})
target_link_libraries(sft_tests PRIVATE sft_test_support sft_transform_command_line
                      GTest::gmock GTest::gmock_main)
add_dependencies(sft_tests sf-transform)

# Optimising these would take longer than it could save.
target_compile_options(sft_test_support PRIVATE -O0)
target_compile_options(sft_tests PRIVATE -O0)

file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmark/*.cc)
add_executable(sft_benchmark EXCLUDE_FROM_ALL ${benchmark_sources})
target_link_libraries(sft_benchmark PRIVATE sft_test_support)
add_dependencies(sft_benchmark sf-transform)

if(CMAKE_BUILD_TYPE STREQUAL "Fuzz")
  add_executable(sft_fuzz ${fuzz_sources})
  target_link_libraries(sft_fuzz PRIVATE sft_test_support sft_transform_command_line -fsanitize=fuzzer)
endif()

# A few shards, so that `ctest --parallel` has work for each core without a process for each test.
set(shards 8)
foreach(shard RANGE 1 ${shards})
  math(EXPR index "${shard} - 1")
  add_test(NAME shard_${shard} COMMAND sft_tests --gtest_brief=1)
  set_tests_properties(shard_${shard} PROPERTIES
    ENVIRONMENT "GTEST_TOTAL_SHARDS=${shards};GTEST_SHARD_INDEX=${index}")
endforeach()
