#include <vfx/vfx.hpp>
