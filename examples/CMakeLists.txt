file(GLOB effects CONFIGURE_DEPENDS *.vfx.hpp)
vfxgen_add_library(vfxgen_examples SOURCES ${effects} VERIFY)
set_tests_properties(vfxgen_examples.verify PROPERTIES ENVIRONMENT VFXGEN_VALIDATE=1)

# The tests in tests/package build and run it as its own project. Here it only gets our warnings and lint.
add_subdirectory(consumer)
if(PROJECT_BINARY_DIR STREQUAL "${PROJECT_SOURCE_DIR}/build-lint")
  # That tree is never built, so clang-tidy reads the headers that the release build generated.
  foreach(program fountain embers)
    set(headers "${PROJECT_SOURCE_DIR}/build/examples/consumer/${program}_effect.vfx")
    if(EXISTS "${headers}/${program}.embed.hpp")
      target_include_directories(${program} SYSTEM PRIVATE "${headers}")
    else()
      message(WARNING "examples/consumer is not linted until the release preset is built")
      set_target_properties(${program} PROPERTIES UNITY_BUILD OFF)
    endif()
  endforeach()
endif()
