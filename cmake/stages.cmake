# add_stage(FOLDER DEPENDENCY...) makes the library of one folder: passes/model gives
# sft_passes_model.
#
# The project's root is on no include path. Each stage offers its own folder through a link in the
# build tree, so an #include of a stage that is not among the dependencies does not compile.
function(add_stage folder)
  string(REPLACE "/" "_" name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  if(CMAKE_BUILD_TYPE MATCHES "^(Lint|Sanitize|Fuzz)$")
    add_stage_to_layer(${name} "${sources}" ${ARGN})
    return()
  endif()
  set(offered ${PROJECT_BINARY_DIR}/include/${name})
  get_filename_component(parent ${offered}/${folder} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${offered}/${folder} SYMBOLIC)

  add_library(sft_${name} STATIC ${sources})
  target_include_directories(sft_${name} PUBLIC ${offered})
  target_link_libraries(sft_${name} PUBLIC ${ARGN})
  # In a large unity file, GCC would use up its allowance before it has inlined the accessors.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT folder MATCHES "^transform/")
    target_compile_options(sft_${name} PRIVATE --param=inline-unit-growth=200)
  endif()
endfunction()

# The slow builds spend most of their time on the same templates in each unity file. So there a
# stage hands its sources to one library for its layer.
function(add_stage_to_layer name sources)
  string(REGEX REPLACE "_.*" "" layer ${name})
  if(NOT TARGET sft_${layer})
    add_library(sft_${layer} STATIC)
    # The commands do little work of their own, and take long to optimise.
    if(layer STREQUAL "transform" AND CMAKE_BUILD_TYPE STREQUAL "Sanitize")
      target_compile_options(sft_${layer} PRIVATE -O0)
    endif()
  endif()
  target_sources(sft_${layer} PRIVATE ${sources})
  add_library(sft_${name} INTERFACE)
  target_include_directories(sft_${name} INTERFACE ${PROJECT_SOURCE_DIR})
  target_link_libraries(sft_${name} INTERFACE $<LINK_ONLY:sft_${layer}> ${ARGN})
  target_link_libraries(sft_${layer} PRIVATE sft_${name})
endfunction()
