// The process in which vfxgen runs OpenGL. It is not for people to start.
#include "vfxgen/run/opengl/worker/worker.hpp"

int main() { vfxgen::opengl::serve(); }
