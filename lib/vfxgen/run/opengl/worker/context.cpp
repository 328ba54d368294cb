#include "vfxgen/run/opengl/worker/context.hpp"

#include "vfxgen/platform/shared_library.hpp"
#include "vfxgen/run/opengl/driver.hpp"

#include <EGL/eglext.h>

namespace vfxgen::opengl {
namespace {

[[noreturn]] void fail_without(std::string_view what) {
    throw Missing(fmt::format("error: opengl needs {}; {}", what, install_advice));
}

template <class Pointer> Pointer egl_function(const char* name) {
    void* address = platform::find_library_function("libEGL.so.1", name);
    if (address == nullptr) {
        fail_without("libEGL.so.1, with EGL 1.5");
    }
    return reinterpret_cast<Pointer>(address);
}

#define VFXGEN_EGL(name) egl_function<decltype(&name)>(#name)

EGLenum api_of(Profile profile) { return profile == Profile::Es ? EGL_OPENGL_ES_API : EGL_OPENGL_API; }

EGLContext create_context(EGLDisplay display, Profile profile) {
    const std::vector<EGLint> es{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    // The core profile is EGL's default.
    const std::vector<EGLint> core{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    VFXGEN_EGL(eglBindAPI)(api_of(profile));
    return VFXGEN_EGL(eglCreateContext)(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                        (profile == Profile::Es ? es : core).data());
}

std::string text_of(const GLubyte* text) { return text != nullptr ? reinterpret_cast<const char*>(text) : ""; }

} // namespace

Context::Context(Profile profile) : profile_(profile), gl_{VFXGEN_EGL(eglGetProcAddress)} {
    display_ = VFXGEN_EGL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    if (display_ == EGL_NO_DISPLAY || VFXGEN_EGL(eglInitialize)(display_, nullptr, nullptr) == EGL_FALSE) {
        fail_without("an EGL driver that works without a window");
    }
    context_ = create_context(display_, profile);
    if (context_ == EGL_NO_CONTEXT) {
        fail_without(profile == Profile::Es ? "a driver with OpenGL ES 3.0" : "a driver with OpenGL 3.3");
    }
    make_current();

    name_ = text_of(gl_.GetString(GL_RENDERER)) + ", OpenGL " + text_of(gl_.GetString(GL_VERSION));
    gl_.GetIntegerv(GL_MAJOR_VERSION, &version_.first);
    gl_.GetIntegerv(GL_MINOR_VERSION, &version_.second);
    GLint count = 0;
    gl_.GetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; ++i) {
        extensions_.insert(text_of(gl_.GetStringi(GL_EXTENSIONS, static_cast<GLuint>(i))));
    }
    if (profile == Profile::Es) {
        gl_.ClipControl = reinterpret_cast<PFNGLCLIPCONTROLPROC>(gl_.find("glClipControlEXT"));
    } else {
        gl_.Enable(GL_TEXTURE_CUBE_MAP_SEAMLESS); // As every other API always has it.
    }
}

void Context::make_current() const {
    VFXGEN_EGL(eglBindAPI)(api_of(profile_));
    if (VFXGEN_EGL(eglMakeCurrent)(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_FALSE) {
        fail_without("an EGL driver that works without a window");
    }
}

std::string Context::find_obstacle() const {
    if (profile_ == Profile::Core) {
        // For glClipControl, and for the storage buffer and fine derivatives of the shader that lists fragments.
        return version_ >= std::pair(4, 5) ? "" : "OpenGL 4.5";
    }
    for (const char* needed : {"GL_EXT_clip_control", "GL_EXT_color_buffer_float", "GL_EXT_float_blend",
                               "GL_OES_texture_float_linear", "GL_NV_read_depth"}) {
        if (!extensions_.contains(needed)) {
            return needed;
        }
    }
    return "";
}

void Context::check(const char* action) const {
    if (const GLenum error = gl_.GetError(); error != GL_NO_ERROR) {
        throw Refused(fmt::format("OpenGL gives error {:#06x} when it is asked to {}", error, action));
    }
}

#undef VFXGEN_EGL

} // namespace vfxgen::opengl
