#include "vfxgen/run/vulkan/limits.hpp"

#include <spirv/unified1/spirv.hpp>

namespace vfxgen::vulkan {
namespace {

class Limits {
public:
    explicit Limits(const Context& context) : context_(context), limits_(context.physical().getProperties().limits) {}

    const vk::PhysicalDeviceLimits* operator->() const { return &limits_; }

    void require_at_most(std::uint64_t needed, std::uint64_t limit, std::string_view what) const {
        if (needed > limit) {
            throw BeyondDevice(
                fmt::format("it needs {} {}, and the limit of {} is {}", needed, what, context_.info().name, limit));
        }
    }

    void require(bool is_offered, std::string_view ability) const {
        if (!is_offered) {
            throw BeyondDevice(fmt::format("{} cannot {}", context_.info().name, ability));
        }
    }

    void require_format(vk::Format format, vk::FormatFeatureFlags use, std::string_view ability) const {
        require((context_.physical().getFormatProperties(format).optimalTilingFeatures & use) == use, ability);
    }

    void require_image(const gpu::Image& image) const {
        const std::uint32_t side = std::max(image.size.width, image.size.height);
        if (image.shape == ir::TextureShape::Volume) {
            return require_at_most(std::max(side, image.size.depth), limits_.maxImageDimension3D,
                                   "texels on a side of a volume");
        }
        require_at_most(
            side, image.shape == ir::TextureShape::Cube ? limits_.maxImageDimensionCube : limits_.maxImageDimension2D,
            "texels on a side");
        require_at_most(image.size.depth, limits_.maxImageArrayLayers, "layers");
    }

    void require_bindings(const std::vector<Binding>& bindings) const {
        for (const Binding& binding : bindings) {
            const std::size_t bytes = binding.words.size() * sizeof(binding.words[0]);
            switch (binding.kind) {
            case ir::ResourceKind::Uniform:
                require_at_most(bytes, limits_.maxUniformBufferRange, "bytes in a uniform block");
                break;
            case ir::ResourceKind::Buffer:
                require_at_most(bytes, limits_.maxStorageBufferRange, "bytes in a buffer");
                break;
            case ir::ResourceKind::Texture:
                require_image(*binding.image);
                if (!binding.sampler.is_nearest()) {
                    require_format(vk::Format::eR32G32B32A32Sfloat,
                                   vk::FormatFeatureFlagBits::eSampledImageFilterLinear,
                                   "filter textures of 32-bit floats");
                }
            }
        }
        const auto count = [&](ir::ResourceKind kind) {
            return static_cast<std::uint64_t>(std::ranges::count(bindings, kind, &Binding::kind));
        };
        require_at_most(count(ir::ResourceKind::Uniform), limits_.maxPerStageDescriptorUniformBuffers,
                        "uniform blocks");
        require_at_most(count(ir::ResourceKind::Buffer), limits_.maxPerStageDescriptorStorageBuffers, "buffers");
        require_at_most(count(ir::ResourceKind::Texture), limits_.maxPerStageDescriptorSamplers, "textures");
    }

private:
    const Context& context_;
    vk::PhysicalDeviceLimits limits_;
};

/// Calls `visit(opcode, operands)` for the instructions before the first function.
template <class Visit> void walk_declarations(const Words& code, const Visit& visit) {
    constexpr std::size_t header_words = 5;
    for (std::size_t at = header_words; at < code.size() && (code[at] & spv::OpCodeMask) != spv::OpFunction;) {
        const std::size_t length = std::max(code[at] >> spv::WordCountShift, 1U);
        visit(code[at] & spv::OpCodeMask, std::span(code).subspan(at + 1, length - 1));
        at += length;
    }
}

std::uint32_t threads_in_group(const Words& code) {
    std::uint32_t threads = 1;
    walk_declarations(code, [&](std::uint32_t opcode, std::span<const std::uint32_t> operands) {
        if (opcode == spv::OpExecutionMode && operands[1] == spv::ExecutionModeLocalSize) {
            threads = operands[2] * operands[3] * operands[4];
        }
    });
    return threads;
}

} // namespace

void require_room_to_compute(const Context& context, const Words& code, const std::vector<Binding>& bindings,
                             std::uint32_t groups) {
    const Limits limits(context);
    limits.require_at_most(threads_in_group(code),
                           std::min(limits->maxComputeWorkGroupInvocations, limits->maxComputeWorkGroupSize[0]),
                           "threads in a group");
    limits.require_at_most(groups, limits->maxComputeWorkGroupCount[0], "groups in a dispatch");
    limits.require_bindings(bindings);
}

void require_room_to_draw(const Context& context, const gpu::RasterProgram& program,
                          const std::vector<Binding>& bindings, const gpu::Frame& frame) {
    using Use = vk::FormatFeatureFlagBits;
    const Limits limits(context);
    limits.require_bindings(bindings);
    limits.require_at_most(program.inputs.size(), limits->maxVertexInputAttributes, "vertex attributes");
    limits.require_at_most(frame.width, limits->maxFramebufferWidth, "pixels in a row");
    limits.require_at_most(frame.height, limits->maxFramebufferHeight, "rows of pixels");
    limits.require_format(vk::Format::eD32Sfloat, Use::eDepthStencilAttachment, "keep depth in 32-bit floats");
    if (program.state.blends() && !program.fragment.empty()) {
        limits.require_format(vk::Format::eR32G32B32A32Sfloat, Use::eColorAttachmentBlend,
                              "blend colours of 32-bit floats");
    }
    // Vertices that are not rasterised are read back from a buffer.
    limits.require(!program.fragment.empty() || context.physical().getFeatures().vertexPipelineStoresAndAtomics != 0,
                   "store from a vertex stage");
}

} // namespace vfxgen::vulkan
