#pragma once

#include "vfxgen/run/opengl/program.hpp"
#include "vfxgen/run/opengl/worker/functions.hpp"

#include <set>

namespace vfxgen::opengl {

/// A context without a window. It lasts as long as the process, which is stopped from outside.
class Context {
public:
    /// Makes it current. May throw Missing.
    explicit Context(Profile profile);

    void make_current() const;

    const Functions& gl() const { return gl_; }
    Profile profile() const { return profile_; }
    const std::string& name() const { return name_; }
    /// What it lacks to draw and read back float pictures. Empty if nothing.
    std::string find_obstacle() const;

    /// An error of OpenGL since the last call is Refused.
    void check(const char* action) const;

private:
    Profile profile_;
    Functions gl_;
    EGLDisplay display_ = EGL_NO_DISPLAY;
    EGLContext context_ = EGL_NO_CONTEXT;
    std::string name_;
    std::pair<GLint, GLint> version_{};
    std::set<std::string> extensions_;
};

} // namespace vfxgen::opengl
