// The process in which OpenGL runs. It does one job at a time for the Driver that started it.
//
// No other folder sees the headers of EGL and OpenGL. Between jobs a worker keeps only its contexts and its last few
// programs, since linking takes far longer than drawing.
#pragma once

namespace vfxgen::opengl {

/// Returns when the Driver goes away.
void serve();

} // namespace vfxgen::opengl
