// Runs an effect's stages natively: the user's source, or the generated C++.
#pragma once

#include "vfxgen/draw/atomics.hpp"
#include "vfxgen/draw/fragments.hpp"
#include "vfxgen/draw/frame.hpp"
#include "vfxgen/draw/replay.hpp"
#include "vfxgen/run/cpu/native_module.hpp"
#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/targets/unit.hpp"
#include <algorithm>

namespace vfxgen::draw {

/// Each function may throw cpu::Stopped.
class Reference {
public:
    Reference(const targets::Unit& unit, const cpu::NativeModule& native, cpu::Runner run = cpu::run_isolated)
        : unit_(&unit), native_(&native), run_(run) {}

    /// Runs a compute stage, all of its repeats or the first `passes`, and changes the buffers that it writes.
    void compute(const pipeline::StageFunction& stage, Inputs& inputs, std::optional<std::uint32_t> passes = {}) const;
    /// Runs one dispatch in which the atomics return what `order` says.
    void replay(const pipeline::StageFunction& stage, Inputs& inputs, Dispatch dispatch,
                const AtomicOrder& order) const;
    /// Runs one dispatch, and returns the first `room` atomics of each thread.
    AtomicOrder record(const pipeline::StageFunction& stage, Inputs& inputs, Dispatch dispatch,
                       std::uint32_t room) const;
    /// The result of the vertex stage for each invocation.
    Words vertices(const Inputs& inputs) const;
    /// What reaches the rasteriser, as a list of triangles. A geometry stage gives what its pulled form does.
    Words triangles(const Inputs& inputs) const;
    /// Five floats for each covered pixel.
    Words pixels(const Inputs& inputs, const Fragments& fragments) const;

private:
    const targets::Unit* unit_;
    const cpu::NativeModule* native_;
    cpu::Runner run_;
};

/// Writes a strip, given as the scalars of its struct, as a list of triangles with the rest collapsed.
template <class Scalar>
void unroll_strip(const pipeline::Pipeline& pipeline, std::span<const Scalar> strip, double count,
                  std::span<const Scalar> collapsed, std::span<Scalar> list) {
    const std::size_t words = pipeline.raster.words;
    for (std::uint32_t i = 0; i < pipeline.pulled_vertices(); ++i) {
        const std::uint32_t needed = i / 3 + 3;
        std::ranges::copy(needed <= count ? strip.subspan(pipeline::strip_vertex(i) * words, words) : collapsed,
                          &list[i * words]);
    }
    spread_flat_values(pipeline.raster, list.first(pipeline.pulled_vertices() * words));
}

/// Puts the results of `pixels` in their places.
void paint_pixels(const Fragments& fragments, std::span<const ir::Word> pixels, gpu::Frame& frame);

} // namespace vfxgen::draw
