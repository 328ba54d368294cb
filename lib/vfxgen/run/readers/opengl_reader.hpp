// The text for OpenGL 3.3 and ES 3.0, as a real driver compiles it.
#pragma once

#include "vfxgen/run/readers/compilers.hpp"

namespace vfxgen::readers {

/// `opengl`, which has a column for each of the two targets.
OutsideCompiler opengl_compiler();

/// The same columns on a driver that is already open.
Columns opengl_readers(const opengl::Driver& driver);

} // namespace vfxgen::readers
