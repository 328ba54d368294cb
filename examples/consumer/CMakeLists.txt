# A stand-alone project. Copy this folder, then:
#   cmake -B build -DCMAKE_PREFIX_PATH=<where vfxgen is installed> && cmake --build build && build/fountain out.ppm
cmake_minimum_required(VERSION 3.25)
project(fountain LANGUAGES CXX)

if(NOT TARGET vfxgen::vfxgen) # add_subdirectory and FetchContent provide it too.
  find_package(vfxgen 0.1 REQUIRED)
endif()
find_package(Vulkan 1.3 REQUIRED)
enable_testing()

# Vulkan's clip space has y down, hence --flip-y.
vfxgen_add_library(fountain_effect SOURCES fountain.vfx.hpp TARGETS cpp spv OPTIONS --flip-y EMBED VERIFY)

add_executable(fountain main.cpp canvas.cpp)
target_link_libraries(fountain PRIVATE fountain_effect Vulkan::Vulkan)
