// The three ways to run the program that is in use. None depends on state that another left.
#pragma once

#include "vfxgen/run/opengl/job.hpp"
#include "vfxgen/run/opengl/worker/context.hpp"

namespace vfxgen::opengl {

Answer capture_vertices(const Context& context, const Job& job);
Answer draw_picture(const Context& context, const Job& job);
Answer shade_words(const Context& context, const Job& job);

} // namespace vfxgen::opengl
