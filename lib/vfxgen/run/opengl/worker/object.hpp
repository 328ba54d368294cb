#pragma once

#include "vfxgen/run/opengl/worker/functions.hpp"

#include <functional>
#include <utility>

namespace vfxgen::opengl {

/// Owns a name of OpenGL's. Its context must be current when it ends.
class Object {
public:
    /// A shader or a program.
    Object(GLuint name, PFNGLDELETESHADERPROC destroy) : name_(name), destroy_(destroy) {}

    /// Any other kind, by its glGen and glDelete functions.
    Object(PFNGLGENBUFFERSPROC make, PFNGLDELETEBUFFERSPROC destroy)
        : destroy_([destroy](GLuint name) { destroy(1, &name); }) {
        make(1, &name_);
    }

    Object(Object&& other) noexcept : name_(std::exchange(other.name_, 0)), destroy_(std::move(other.destroy_)) {}
    Object& operator=(Object&&) = delete;

    ~Object() {
        if (name_ != 0) {
            destroy_(name_);
        }
    }

    GLuint name() const { return name_; }

private:
    GLuint name_ = 0;
    std::function<void(GLuint)> destroy_;
};

} // namespace vfxgen::opengl
