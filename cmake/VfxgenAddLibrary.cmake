# vfxgen_add_library(<target> SOURCES <file>... [TARGETS <name>...] [DEFINES <macro>...]
#                    [INCLUDE_DIRECTORIES <folder>...] [OUTPUT_DIRECTORY <folder>] [VERIFY])
#
# Linking the target gives the generated headers. VERIFY adds the test <target>.verify.
include_guard(GLOBAL)
cmake_policy(VERSION 3.25)

function(vfxgen_add_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "VERIFY" "OUTPUT_DIRECTORY" "SOURCES;TARGETS;DEFINES;INCLUDE_DIRECTORIES")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
    message(FATAL_ERROR "vfxgen_add_library(${target}) needs SOURCES, and does not know: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_OUTPUT_DIRECTORY)
    set(arg_OUTPUT_DIRECTORY "${target}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIRECTORY BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)

  set(arguments "")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    list(APPEND arguments "${source}")
  endforeach()
  set(sources ${arguments})
  foreach(folder IN LISTS arg_INCLUDE_DIRECTORIES)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    list(APPEND arguments -I "${folder}")
  endforeach()
  foreach(define IN LISTS arg_DEFINES)
    list(APPEND arguments -D "${define}")
  endforeach()
  foreach(name IN LISTS arg_TARGETS)
    list(APPEND arguments --targets "${name}")
  endforeach()

  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${target}.vfx.stamp")
  add_custom_command(OUTPUT "${stamp}"
    COMMAND vfxgen::vfxgen gen ${arguments} -o "${arg_OUTPUT_DIRECTORY}"
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
    DEPENDS vfxgen::vfxgen ${sources}
    COMMENT "Generating shaders for ${target}" VERBATIM)
  add_library(${target} INTERFACE "${stamp}")
  target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${arg_OUTPUT_DIRECTORY}>")
  target_link_libraries(${target} INTERFACE vfxgen::vfx)

  if(arg_VERIFY)
    add_test(NAME ${target}.verify COMMAND vfxgen::vfxgen verify ${arguments} --generated "${arg_OUTPUT_DIRECTORY}")
  endif()
endfunction()
