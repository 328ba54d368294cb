cmake_minimum_required(VERSION 3.25)
project(vfxgen VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Write a particle effect once in C++; get HLSL, GLSL, MSL and C++ that are shown to agree")

option(VFXGEN_BUILD_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(VFXGEN_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(VFXGEN_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The binary finds its precompiled headers in ../lib/vfxgen.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")

add_compile_options(-Wall -Wextra -Wconversion -Wno-missing-field-initializers $<$<BOOL:${VFXGEN_WERROR}>:-Werror>)

include(cmake/Dependencies.cmake)
include(cmake/VfxgenAddLibrary.cmake)

add_subdirectory(lib)
add_subdirectory(tools/vfxgen)

if(VFXGEN_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
if(VFXGEN_BUILD_BENCHMARKS)
  add_subdirectory(tools/bench)
endif()
