cmake_minimum_required(VERSION 3.21)
project(sf-transform VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Finds floundering in Prolog programs with delays")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

option(BUILD_TESTING "Build the tests" ON)
option(SFT_WERROR "Treat warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/compiler_flags.cmake)

find_package(absl REQUIRED)
include(cmake/static_abseil.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pegtl 3 REQUIRED)
find_package(Threads REQUIRED)
# Inside the shared library, each new node costs an indirect call.
find_library(BUDDY_LIBRARY NAMES libbdd.a bdd REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

# In the order of docs/architecture.md. A stage can include only those that it names, and theirs.
include(cmake/stages.cmake)
add_stage(grammar/base absl::flat_hash_map absl::flat_hash_set absl::inlined_vector absl::status
          absl::node_hash_set absl::statusor absl::str_format absl::strings Threads::Threads)
add_stage(grammar/source sft_grammar_base taocpp::pegtl)
add_stage(grammar/terms sft_grammar_source ${GMP_LIBRARY})
add_stage(grammar/write sft_grammar_terms)
add_stage(grammar/read sft_grammar_write)
add_stage(passes/model sft_grammar_read)
add_stage(passes/load sft_passes_model)
add_stage(passes/resolve/closures sft_passes_model)
add_stage(passes/resolve sft_passes_load sft_passes_resolve_closures)
add_stage(passes/purify sft_passes_model)
add_stage(passes/floundering sft_passes_model)
add_stage(passes/abstraction sft_passes_model)
add_stage(passes/bottom_up sft_passes_floundering sft_passes_abstraction ${BUDDY_LIBRARY})
add_stage(passes/explain sft_passes_bottom_up)
add_stage(passes/top_down sft_passes_abstraction)
add_stage(passes/undelay sft_passes_top_down sft_passes_load)
add_stage(passes/export sft_passes_resolve sft_passes_abstraction)
add_stage(transform/session sft_passes_export sft_passes_purify nlohmann_json::nlohmann_json)
add_stage(transform/study sft_transform_session sft_passes_top_down sft_passes_bottom_up)
add_stage(transform/engines sft_transform_session)
add_stage(transform/rewrite sft_transform_study)
add_stage(transform/infer sft_transform_study)
add_stage(transform/undelay sft_transform_study sft_passes_undelay)
add_stage(transform/debug sft_transform_study sft_transform_engines)
add_stage(transform/explore sft_transform_engines)
add_stage(transform/check sft_transform_study sft_transform_engines sft_passes_explain)
add_stage(transform/command_line sft_transform_rewrite sft_transform_explore sft_transform_check
          sft_transform_infer sft_transform_debug sft_transform_undelay CLI11::CLI11)

file(RELATIVE_PATH runtime_dir_from_bin ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/sf-transform)
add_compile_definitions(SFT_VERSION="${PROJECT_VERSION}"
                        SFT_RUNTIME_DIR_FROM_BIN="${runtime_dir_from_bin}")

# The runtime's Prolog files are embedded, and copied beside the binary for users to load.
file(GLOB_RECURSE runtime_files CONFIGURE_DEPENDS runtime-prolog/*.pl)
add_custom_command(
  OUTPUT runtime_files.cc
  COMMAND ${CMAKE_COMMAND} -DDIRECTORY=${PROJECT_SOURCE_DIR}/runtime-prolog
          -DOUTPUT=runtime_files.cc -P ${PROJECT_SOURCE_DIR}/cmake/embed_runtime.cmake
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/runtime-prolog share/sf-transform
  DEPENDS ${runtime_files} cmake/embed_runtime.cmake
  VERBATIM)
if(NOT TARGET sft_passes)
  target_sources(sft_passes_model PRIVATE runtime_files.cc)
elseif(NOT CMAKE_BUILD_TYPE STREQUAL "Lint")
  target_sources(sft_passes PRIVATE runtime_files.cc)
endif()
set_source_files_properties(runtime_files.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(sf-transform transform/command_line/main.cc)
target_link_libraries(sf-transform PRIVATE sft_transform_command_line)

include(packaging/install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
