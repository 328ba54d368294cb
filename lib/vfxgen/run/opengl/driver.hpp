// Compiles and runs GLSL on a real OpenGL, through surfaceless EGL.
//
// The driver's compiler may crash or hang, and a context belongs to one thread. So OpenGL lives in processes of its
// own, which run the program `vfxgen-opengl` (worker/). Only they load EGL, and vfxgen starts without it.
// A job carries all that it needs, so any worker can do it and one that dies takes no other job with it.
// Blocks and textures are bound by name, as a host must. Frames are from the top row down, however they are drawn.
#pragma once

#include "vfxgen/run/opengl/program.hpp"
#include "vfxgen/support/error.hpp"

#include <chrono>
#include <memory>

namespace vfxgen::opengl {

inline constexpr std::string_view install_advice =
    "Mesa's llvmpipe needs no GPU: sudo apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri";

/// There is no EGL, or it gives no context of the versions that are needed.
struct Missing : Error {
    explicit Missing(const std::string& text) : Error(ExitStatus::Environment, text) {}
};

/// The text does not compile or link, or does not fit its host. The message is the driver's.
struct Refused : Error {
    explicit Refused(const std::string& text) : Error(ExitStatus::BadInput, text) {}
};

/// The driver crashed or hung.
struct Stopped : Error {
    explicit Stopped(const std::string& text) : Error(ExitStatus::CheckFailed, text) {}
};

struct DriverInfo {
    std::string name;     ///< The renderer and its version.
    std::string obstacle; ///< Why fragment stages cannot be drawn. Empty if they can.
};

struct Job;
struct Answer;

/// Copies share their workers, and may be used from any thread. Each run may throw Refused or Stopped.
class Driver {
public:
    /// llvmpipe compiles the largest example in about a second.
    static constexpr std::chrono::seconds usual_time_limit{120};

    /// May throw Missing. The limit is for each job.
    explicit Driver(std::chrono::seconds time_limit = usual_time_limit);

    const DriverInfo& info() const { return info_; }

    /// Compiles the shaders that the program has, without linking them. Returns the warnings, one on each line.
    std::string compile(const Program& program) const;

    /// The captured outputs of each vertex of each triangle that the draw makes, filled up to `most_words`.
    /// OpenGL 3.3 starts every draw at instance 0, and all rows are drawn: `draw` must not say otherwise.
    Words capture(const Program& program, const State& state, const gpu::Draw& draw,
                  const std::vector<gpu::Binding>& bindings, std::size_t most_words) const;

    /// Draws over what the frame holds. A storage buffer is bound at its slot, and updated.
    void draw(const Program& program, const State& state, const gpu::Draw& draw, std::vector<gpu::Binding>& bindings,
              gpu::Frame& frame) const;

    /// Draws three vertices into `rows` rows of `uvec4` pixels. The texture at slot 0 has the table, a word a texel.
    Words shade_words(const Program& program, Words table, std::uint32_t rows) const;

private:
    class Workers;

    Answer run(const Job& job) const;

    std::shared_ptr<Workers> workers_;
    std::chrono::seconds time_limit_;
    DriverInfo info_;
};

/// One kind of context on a driver.
struct Api {
    Driver driver;
    Profile profile;
};

} // namespace vfxgen::opengl
