include_guard(GLOBAL)
cmake_policy(VERSION 3.25)

# Makes a program that is already built the target vfxgen::vfxgen. Generated C++ needs the headers of its own version.
function(_vfxgen_import_program path version)
  execute_process(COMMAND "${path}" --version OUTPUT_VARIABLE answer ERROR_VARIABLE answer RESULT_VARIABLE status
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT answer STREQUAL "vfxgen ${version}")
    message(FATAL_ERROR "Set VFXGEN_EXECUTABLE to a vfxgen ${version} that runs on this machine.\n"
      " '${path} --version' gave (${status}): ${answer}")
  endif()
  add_executable(vfxgen::vfxgen IMPORTED GLOBAL)
  set_target_properties(vfxgen::vfxgen PROPERTIES IMPORTED_LOCATION "${path}")
endfunction()
