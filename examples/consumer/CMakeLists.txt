# A stand-alone project. Copy this folder, then:
#   cmake -B build -DCMAKE_PREFIX_PATH=<where vfxgen is installed> && cmake --build build && build/fountain out.ppm
# `fountain` draws particles that the CPU moves. `embers` runs a frame of particles that live on the GPU.
cmake_minimum_required(VERSION 3.25)
project(fountain LANGUAGES CXX)

if(NOT TARGET vfxgen::vfxgen) # add_subdirectory and FetchContent provide it too.
  find_package(vfxgen 0.1 REQUIRED)
endif()
find_package(Vulkan 1.3 REQUIRED)
enable_testing()

# Vulkan's clip space has y down, hence --flip-y.
vfxgen_add_library(fountain_effect SOURCES fountain.vfx.hpp TARGETS cpp spv OPTIONS --flip-y EMBED VERIFY)
vfxgen_add_library(embers_effect SOURCES embers.vfx.hpp TARGETS cpp spv OPTIONS --flip-y EMBED VERIFY)

add_library(canvas STATIC canvas.cpp)
target_compile_features(canvas PUBLIC cxx_std_20)
target_link_libraries(canvas PUBLIC Vulkan::Vulkan)

add_executable(fountain main.cpp)
target_link_libraries(fountain PRIVATE fountain_effect canvas)
add_executable(embers embers.cpp)
target_link_libraries(embers PRIVATE embers_effect canvas)
