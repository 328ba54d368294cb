#include <vfx/kernels.hpp>
