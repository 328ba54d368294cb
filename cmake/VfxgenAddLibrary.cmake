# vfxgen_add_library(<target> SOURCES <file>... [TARGETS <name>...] [DEFINES <macro>...]
#                    [INCLUDE_DIRECTORIES <folder>...] [OPTIONS <option>...] [OUTPUT_DIRECTORY <folder>]
#                    [EMBED] [VERIFY] [COMPILERS <name>...])
#
# Linking the target gives the generated headers. The manual is docs/cmake.md.
include_guard(GLOBAL)
cmake_policy(VERSION 3.25)

# Appends each value to the list `arguments`, after `flag`. A generator expression may give any number of values.
function(_vfxgen_append flag)
  set(unfinished "")
  foreach(piece IN LISTS ARGN)
    # A list inside an expression arrives in pieces.
    set(value "${unfinished}${piece}")
    string(REGEX REPLACE "[^<]" "" opened "${value}")
    string(REGEX REPLACE "[^>]" "" closed "${value}")
    string(REPLACE ">" "<" closed "${closed}")
    set(unfinished "")
    if(NOT value MATCHES "^\\$<")
      if(flag STREQUAL "-I")
        cmake_path(ABSOLUTE_PATH value NORMALIZE)
      endif()
      list(APPEND arguments "${flag}${value}")
    elseif(opened STRGREATER closed)
      set(unfinished "${value}$<SEMICOLON>")
    else()
      list(APPEND arguments "$<$<NOT:$<STREQUAL:${value},>>:${flag}$<JOIN:${value},$<SEMICOLON>${flag}>>")
    endif()
  endforeach()
  if(unfinished)
    message(FATAL_ERROR "vfxgen_add_library(${target}): a generator expression is not closed in: ${ARGN}")
  endif()
  return(PROPAGATE arguments)
endfunction()

function(vfxgen_add_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "EMBED;VERIFY" "OUTPUT_DIRECTORY"
    "SOURCES;TARGETS;DEFINES;INCLUDE_DIRECTORIES;OPTIONS;COMPILERS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "vfxgen_add_library(${target}) does not know: ${arg_UNPARSED_ARGUMENTS}")
  elseif(NOT DEFINED arg_SOURCES)
    message(FATAL_ERROR "vfxgen_add_library(${target}) needs SOURCES")
  elseif("${arg_SOURCES};${arg_TARGETS};${arg_OUTPUT_DIRECTORY}" MATCHES "\\$<")
    message(FATAL_ERROR
      "vfxgen_add_library(${target}) takes no generator expression in SOURCES, TARGETS or OUTPUT_DIRECTORY")
  endif()
  if(NOT DEFINED arg_TARGETS)
    set(arg_TARGETS hlsl glsl msl cpp spv)
  endif()
  string(TOLOWER "${arg_TARGETS}" languages)
  string(REPLACE "," ";" languages "${languages}")
  set(folder "${target}.vfx")
  if(DEFINED arg_OUTPUT_DIRECTORY)
    set(folder "${arg_OUTPUT_DIRECTORY}")
  endif()
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)

  set(sources "")
  set(headers "")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    list(APPEND sources "${source}")
    cmake_path(GET source STEM LAST_ONLY stem)
    string(REGEX REPLACE "(.)\\.vfx$" "\\1" stem "${stem}")
    if("cpp" IN_LIST languages)
      list(APPEND headers "${folder}/${stem}.gen.hpp")
    endif()
    if(arg_EMBED)
      list(APPEND headers "${folder}/${stem}.embed.hpp")
    endif()
  endforeach()

  set(arguments ${sources} ${arg_OPTIONS})
  _vfxgen_append(-I ${arg_INCLUDE_DIRECTORIES})
  _vfxgen_append(-D ${arg_DEFINES})

  # The names of the shaders follow from the stages, which CMake cannot see. A stamp stands for them, and the depfile
  # makes it depend on them, so that one that is deleted is made again.
  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${target}.vfx.stamp")
  set(program "$<TARGET_FILE:vfxgen::vfxgen>")
  list(JOIN languages "," names)
  set(forget "")
  if(CMAKE_GENERATOR MATCHES "Makefiles")
    # CMake adds each depfile to this record and never drops an entry, so a header that is gone would stay out of date.
    set(forget COMMAND "${CMAKE_COMMAND}" -E rm -f "CMakeFiles/${target}.dir/compiler_depend.internal")
  endif()
  add_custom_command(OUTPUT "${stamp}" ${headers}
    COMMAND "${program}" gen ${arguments} --targets "${names}" -o "${folder}" "$<$<BOOL:${arg_EMBED}>:--embed>"
      --depfile "${stamp}.d" --depfile-target "${stamp}"
    ${forget}
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
    DEPENDS "${program}" ${sources}
    DEPFILE "${stamp}.d"
    COMMENT "Generating shaders for ${target}" COMMAND_EXPAND_LISTS VERBATIM)
  add_library(${target} INTERFACE "${stamp}" ${sources})
  target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${folder}>")
  target_link_libraries(${target} INTERFACE vfxgen::vfx)
  set_target_properties(${target} PROPERTIES VFXGEN_OUTPUT_DIRECTORY "${folder}" VFXGEN_STAMP "${stamp}")

  if(arg_VERIFY OR DEFINED arg_COMPILERS)
    # Unity's files cannot run here, so the HLSL inside them is generated again and checked.
    set(generated --generated "${folder}")
    list(REMOVE_ITEM languages unity)
    if(NOT languages)
      set(languages hlsl)
      set(generated "")
    endif()
    list(JOIN languages "," names)
    if(DEFINED arg_COMPILERS)
      list(JOIN arg_COMPILERS "," compilers)
      list(APPEND arguments --compilers "${compilers}")
    endif()
    add_test(NAME ${target}.verify COMMAND "${program}" verify ${arguments} --targets "${names}" ${generated}
      COMMAND_EXPAND_LISTS)
  endif()
endfunction()
