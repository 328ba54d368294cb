#include "vfxgen/draw/reference.hpp"

#include "vfx/resources.hpp"
#include "vfxgen/draw/quad.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/run/readers/harness.hpp"

#include <bit>
#include <deque>
#include <map>
#include <vfx/textures.hpp>

namespace vfxgen::draw {
namespace {

/// A stage with its textures and buffers bound. Call it inside `run_isolated`.
class NativeStage {
public:
    NativeStage(const targets::Unit& unit, const cpu::NativeModule& native, const pipeline::StageFunction& stage,
                const Inputs& inputs)
        : native_(native),
          index_(readers::find_counterpart(native.module(), {unit.module, unit.module.functions[stage.function]})),
          call_(native.prepare(index_)),
          hook_(static_cast<cpu::DerivativeHook*>(native.jit().find("vfx_derivative_hook"))) {
        for (std::uint32_t i = 0; i < stage.arguments.size(); ++i) {
            const ir::Type type = native.module().functions[index_].locals[i].type;
            const std::uint32_t slot = stage.arguments[i].slot;
            if (type.kind == ir::TypeKind::Texture) {
                BoundTexture& bound = textures_.emplace_back(BoundTexture{&inputs.textures[slot], this});
                bound.flat = {.context = &bound, .answer = read_texture};
                bound.shaped = {read_texture, &bound};
                call_.bind(i, ir::shape_of(type) == ir::TextureShape::Flat ? static_cast<void*>(&bound.flat)
                                                                           : &bound.shaped);
            } else if (type.kind == ir::TypeKind::Buffer) {
                BoundBuffer& bound =
                    buffers
                        .emplace(slot, BoundBuffer{{native.module(), native.module().array(type).element,
                                                    unit.pipeline.resources[slot].count}})
                        .first->second;
                bound.items.write(inputs.values[slot]);
                bound.object = bound.items.address();
                call_.bind(i, static_cast<void*>(&bound.object));
            }
        }
    }
    NativeStage(const NativeStage&) = delete;
    NativeStage& operator=(const NativeStage&) = delete;

    void operator()(const Words& arguments, std::span<ir::Word> result) {
        if (!std::exchange(has_started_, true)) {
            native_.jit().initialise();
            *hook_ = {derivative, this};
        }
        call_(arguments, result);
    }

    struct BoundBuffer {
        cpu::NativeValue items;
        void* object = nullptr; ///< A vfx::Buffer is one pointer.
    };

    std::map<std::uint32_t, BoundBuffer> buffers;
    Quad quad{0, 0};

private:
    struct BoundTexture {
        const Texture* texture;
        NativeStage* stage;
        vfx::Texture2D flat{};
        vfx::Texture3D shaped{}; ///< The other shapes have the same members.
    };

    static float derivative(void* self, float value, bool vertical) {
        const Slope slope = static_cast<NativeStage*>(self)->quad.differentiate(value);
        return static_cast<float>(vertical ? slope.dy : slope.dx);
    }

    static vfx::float4 read_texture(void* context, const vfx::host::TextureRead& read) {
        const auto& bound = *static_cast<BoundTexture*>(context);
        const Color found = bound.stage->answer(*bound.texture, read);
        return {found[0], found[1], found[2], found[3]};
    }

    Color answer(const Texture& texture, const vfx::host::TextureRead& read) {
        using Kind = vfx::host::TextureRead::Kind;
        const Point at{read.at.x, read.at.y, read.at.z};
        std::array<Slope, 3> slopes{
            {{read.along_x.x, read.along_y.x}, {read.along_x.y, read.along_y.y}, {read.along_x.z, read.along_y.z}}};
        switch (read.kind) {
        case Kind::load: return texture.load(at, read.level);
        case Kind::size: {
            const Point size = texture.size(read.level);
            return {size[0], size[1], size[2], 0};
        }
        case Kind::sample_level: return texture.sample(at, read.level);
        case Kind::sample:
        case Kind::sample_bias:
            for (std::size_t axis = 0; axis < texture.sloped_axes(); ++axis) {
                slopes[axis] = quad.differentiate(at[axis]);
            }
            break;
        case Kind::sample_grad: break;
        }
        return texture.sample(at, texture.level_for(at, slopes) + read.level);
    }

    const cpu::NativeModule& native_;
    std::uint32_t index_;
    cpu::NativeCall call_;
    cpu::DerivativeHook* hook_;
    std::deque<BoundTexture> textures_;
    bool has_started_ = false;
};

} // namespace

void Reference::compute(const pipeline::StageFunction& stage, Inputs& inputs) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    NativeStage call(*unit_, *native_, stage, inputs);
    const std::size_t threads = std::size_t{stages.group_count(stage)} * stage.size;
    std::size_t total = 0;
    for (const auto& [slot, buffer] : call.buffers) {
        total += buffer.items.size();
    }
    const Words all = run_(threads, total, [&](std::size_t thread, std::span<ir::Word> results) {
        call(arguments_of(stage, stages, inputs, {.index = thread}), {});
        if (thread + 1 == threads) {
            for (auto buffer = call.buffers.begin(); buffer != call.buffers.end(); ++buffer) {
                buffer->second.items.read(results);
                results = results.subspan(buffer->second.items.size());
            }
        }
    });
    auto next = all.begin();
    for (const auto& [slot, buffer] : call.buffers) {
        next =
            std::ranges::copy_n(next, static_cast<std::ptrdiff_t>(buffer.items.size()), inputs.values[slot].begin()).in;
    }
}

Words Reference::vertices(const Inputs& inputs) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    NativeStage call(*unit_, *native_, *stages.vertex, inputs);
    const std::size_t words = stages.vertex_result().words;
    return run_(inputs.invocation_count(), inputs.invocation_count() * words,
                [&](std::size_t i, std::span<ir::Word> results) {
                    call(vertex_arguments(stages, inputs, i), results.subspan(i * words));
                });
}

Words Reference::triangles(const Inputs& inputs) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    const Words shaded = vertices(inputs);
    const std::size_t words = stages.vertex_result().words;
    Words corners;
    for (std::size_t first = 0; first < inputs.invocation_count(); first += inputs.vertex_count) {
        for (const ir::Word index : inputs.indices) {
            std::copy_n(&shaded[(first + index) * words], words, std::back_inserter(corners));
        }
    }
    if (!stages.geometry) {
        return corners;
    }
    NativeStage call(*unit_, *native_, *stages.geometry, inputs);
    const Words collapsed = pipeline::collapsed_vertex(stages.raster);
    const std::size_t list_words = stages.pulled_vertices() * collapsed.size();
    Words strip(stages.geometry->size * collapsed.size() + 1);
    return run_(inputs.triangle_count(), inputs.triangle_count() * list_words,
                [&](std::size_t i, std::span<ir::Word> results) {
                    call(arguments_of(*stages.geometry, stages, inputs,
                                      {std::span(corners).subspan(3 * i * words, 3 * words), i}),
                         strip);
                    unroll_strip<ir::Word>(stages, strip, ir::to_number(ir::Scalar::Int, strip.back()), collapsed,
                                           results.subspan(i * list_words));
                });
}

Words Reference::pixels(const Inputs& inputs, const Fragments& fragments) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    NativeStage call(*unit_, *native_, *stages.fragment, inputs);
    const std::vector<ir::Scalar> scalars =
        unit_->module.scalars(unit_->module.functions[stages.fragment->function].result);
    Words words(scalars.size());
    std::vector<double> result(scalars.size());
    const auto shade = [&](const Fragment& fragment) {
        const auto run = [&](unsigned lane) {
            call(arguments_of(*stages.fragment, stages, inputs, fragments.invocation(fragment, lane)), words);
            if (lane == 0) {
                std::ranges::transform(scalars, words, result.begin(), ir::to_number);
            }
        };
        call.quad = fragments.quad(fragment);
        stages.fragment->uses_derivatives ? call.quad.settle(run) : run(0);
        return std::span<const double>(result);
    };
    return run_(fragments.pixel_count(), fragments.pixel_count() * Pixel().size(),
                [&](std::size_t i, std::span<ir::Word> results) {
                    const std::span<const Fragment> own = fragments.of_pixel(i);
                    const Pixel pixel = composite(stages, fragments, own, pixel_at(inputs.backdrop, own[0]), shade,
                                                  [](double) { return 0.0; });
                    std::ranges::transform(pixel, &results[i * pixel.size()],
                                           [](double value) { return ir::to_word(ir::Scalar::Float, value); });
                });
}

void paint_pixels(const Fragments& fragments, std::span<const ir::Word> pixels, gpu::Frame& frame) {
    for (std::size_t i = 0; i < fragments.pixel_count(); ++i) {
        const Fragment& first = fragments.of_pixel(i)[0];
        const std::size_t place = std::size_t{first.y} * frame.width + first.x;
        std::ranges::transform(pixels.subspan(5 * i, 4), frame.color[place].begin(), std::bit_cast<float, ir::Word>);
        frame.depth[place] = std::bit_cast<float>(pixels[5 * i + 4]);
    }
}

} // namespace vfxgen::draw
