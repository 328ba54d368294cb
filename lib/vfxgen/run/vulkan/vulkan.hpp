// Precompiled for this folder. The loader is opened at run time, so that `gen` works without it.
#pragma once

#define VK_NO_PROTOTYPES
#define VULKAN_HPP_NO_SETTERS
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#define VULKAN_HPP_NO_SMART_HANDLE
#include <vulkan/vulkan_raii.hpp>
