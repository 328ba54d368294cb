# The language: all that effects and generated C++ need.
add_library(vfxgen_vfx INTERFACE)
add_library(vfxgen::vfx ALIAS vfxgen_vfx)
set_target_properties(vfxgen_vfx PROPERTIES EXPORT_NAME vfx)
target_include_directories(vfxgen_vfx INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:include>)
target_compile_features(vfxgen_vfx INTERFACE cxx_std_20)

if(VFXGEN_EXECUTABLE)
  return()
endif()

# One library per folder. What each may use is stated here, and only here.
# Most of a file's compile time goes into other people's headers and their templates, so the files of a folder, or of
# each folder within it, are compiled as one.
function(vfxgen_component folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;PRIVATE;WITH")
  cmake_path(GET folder FILENAME name)
  list(TRANSFORM arg_USES PREPEND vfxgen_)
  add_library(vfxgen_${name} STATIC)
  foreach(part IN ITEMS . ${arg_WITH})
    file(GLOB sources CONFIGURE_DEPENDS vfxgen/${folder}/${part}/*.cpp)
    target_sources(vfxgen_${name} PRIVATE ${sources})
  endforeach()
  target_include_directories(vfxgen_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(vfxgen_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
  set_target_properties(vfxgen_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

vfxgen_component(platform PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
vfxgen_component(support USES platform)
target_link_libraries(vfxgen_support PUBLIC fmt::fmt)
vfxgen_component(ir USES support PRIVATE SPIRV-Headers::SPIRV-Headers vfxgen_json)
vfxgen_component(frontend USES ir PRIVATE vfxgen_clang)
vfxgen_component(passes USES ir)
vfxgen_component(pipeline WITH streams USES passes)
vfxgen_component(targets WITH reflection cpp spirv cross cross/cosmetic hlsl glsl msl unity USES pipeline
  PRIVATE vfxgen_json SPIRV-Headers::SPIRV-Headers SPIRV-Tools-opt SPIRV-Tools-static spirv-cross-hlsl spirv-cross-msl)
target_include_directories(vfxgen_targets SYSTEM PRIVATE ${VFXGEN_MUSTACHE_INCLUDE})
vfxgen_component(compiler USES frontend targets)
vfxgen_component(assets/prefabs USES compiler PRIVATE vfxgen_json yaml-cpp)

if(VFXGEN_RUNNERS)
  vfxgen_component(assets/pictures USES support)
  target_link_libraries(vfxgen_pictures PUBLIC PkgConfig::VFXGEN_STB)
  vfxgen_component(assets/meshes USES ir PRIVATE vfxgen_json ${VFXGEN_TINYGLTF_LIBRARY} assimp::assimp)
  target_link_libraries(vfxgen_meshes PUBLIC glm::glm)

  vfxgen_component(run/cpu USES frontend PRIVATE vfxgen_clang)
  vfxgen_component(run/vulkan USES ir PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})
  vfxgen_component(run/readers USES compiler PRIVATE glslang::glslang glslang::SPIRV
    glslang::glslang-default-resource-limits SPIRV-Headers::SPIRV-Headers spirv-cross-core)

  vfxgen_component(verify/error_model USES ir)
  vfxgen_component(draw/scenes USES pictures)
  vfxgen_component(draw USES readers cpu vulkan error_model scenes meshes PRIVATE vfxgen_json)
  vfxgen_component(verify USES draw PRIVATE vfxgen_json)
  vfxgen_component(preview USES draw PRIVATE vfxgen_json)
endif()

set(embedded "")
set(embedded_paths "")
function(vfxgen_embed prefix directory)
  file(GLOB_RECURSE paths CONFIGURE_DEPENDS "${directory}/*")
  foreach(path IN LISTS paths)
    file(RELATIVE_PATH name "${directory}" "${path}")
    list(APPEND embedded "${prefix}/${name}=${path}")
  endforeach()
  list(APPEND embedded_paths ${paths})
  return(PROPAGATE embedded embedded_paths)
endfunction()
vfxgen_embed(include/vfx "${CMAKE_CURRENT_SOURCE_DIR}/vfx")
vfxgen_embed(std "${CMAKE_CURRENT_SOURCE_DIR}/vfxgen/frontend/std")
vfxgen_embed(std "${CMAKE_CURRENT_SOURCE_DIR}/vfxgen/run/cpu/include")
vfxgen_embed(prelude "${CMAKE_CURRENT_SOURCE_DIR}/vfxgen/frontend/prelude")
vfxgen_embed(metal "${CMAKE_CURRENT_SOURCE_DIR}/vfxgen/run/readers/metal/include")
vfxgen_embed(metal "${CMAKE_CURRENT_SOURCE_DIR}/vfxgen/targets/msl/include")
vfxgen_embed(templates "${PROJECT_SOURCE_DIR}/templates")
add_custom_command(OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DOUTPUT=embedded.cpp -P "${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake"
  DEPENDS ${embedded_paths} "${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake"
  COMMENT "Embedding headers and templates" VERBATIM)
target_sources(vfxgen_support PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
