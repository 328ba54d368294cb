// Draws fountain.vfx.hpp into a picture file. The numbered comments mark each use of what vfxgen generated.
#include "camera.hpp"
#include "canvas.hpp"

#include <fountain.embed.hpp> // The shaders, in vfx::embedded::fountain.
#include <fountain.gen.hpp>   // The effect's structs in fountain, and their GPU layouts in fountain::host.
#include <vfx/kernels/hash.hpp>

#include <cstdio>
#include <stdexcept>

namespace {

using vfx::float2, vfx::float3, vfx::float4;
namespace host = fountain::host;

/// Your simulation goes here. These sparks are thrown upward and cool as they fall.
fountain::Particle simulate(unsigned spark) {
    const auto random = [spark](unsigned n) { return vfx::unit_float(vfx::hash_uint(vfx::uint2(spark, n))); };
    const float3 gravity(0.0f, -9.8f, 0.0f);
    const float angle = 6.2832f * random(0);
    const float spread = 2.6f * vfx::sqrt(random(1));
    const float3 launch(spread * vfx::cos(angle), 5.5f + 2.5f * random(2), spread * vfx::sin(angle));
    const float life = random(3);
    const float age = 0.06f + 1.3f * life;
    return {.color = vfx::lerp(float4(1.0f, 0.62f, 0.25f, 0.55f), float4(1.0f, 0.2f, 0.04f, 0.6f), life),
            .center = launch * age + 0.5f * gravity * age * age,
            .velocity = launch + gravity * age,
            .size = 0.05f + 0.06f * random(4)};
}

std::vector<host::Vertex> make_vertices() {
    std::vector<host::Vertex> vertices;
    for (unsigned spark = 0; spark < 900; ++spark) {
        fountain::Particle particle = simulate(spark);
        for (const float2& corner :
             {float2(0, 0), float2(0, 1), float2(1, 0), float2(1, 0), float2(0, 1), float2(1, 1)}) {
            particle.uv = corner;
            // 1. pack_vertex lays the streams out as the vertex shader reads them.
            vertices.push_back(host::pack_vertex(particle));
        }
    }
    return vertices;
}

template <class Stored> Binding upload_block(Canvas& canvas, unsigned slot, const Stored& stored) {
    return {slot, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
            canvas.upload(std::as_bytes(std::span(&stored, 1)), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT)};
}

VkFormat vulkan_format(vfx::host::Format format) {
    switch (format) {
    case vfx::host::Format::float1:
        return VK_FORMAT_R32_SFLOAT;
    case vfx::host::Format::float2:
        return VK_FORMAT_R32G32_SFLOAT;
    case vfx::host::Format::float3:
        return VK_FORMAT_R32G32B32_SFLOAT;
    case vfx::host::Format::float4:
        return VK_FORMAT_R32G32B32A32_SFLOAT;
    case vfx::host::Format::uint1:
        return VK_FORMAT_R32_UINT;
    }
    return VK_FORMAT_UNDEFINED;
}

VkPipeline make_pipeline(Canvas& canvas, VkPipelineLayout layout) {
    // 2. The attribute table describes host::Vertex.
    const VkVertexInputBindingDescription binding = {0, sizeof(host::Vertex), VK_VERTEX_INPUT_RATE_VERTEX};
    std::vector<VkVertexInputAttributeDescription> attributes;
    for (const vfx::host::Attribute& attribute : host::attributes) {
        attributes.push_back({attribute.location, binding.binding, vulkan_format(attribute.format), attribute.offset});
    }
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = static_cast<uint32_t>(attributes.size()),
        .pVertexAttributeDescriptions = attributes.data()};

    // 3. EMBED put the SPIR-V of each stage into the program. An engine would read the blend from fountain.json.
    return canvas.graphics_pipeline(layout, vfx::embedded::fountain::vert_spv, vfx::embedded::fountain::frag_spv, input,
                                    VK_BLEND_FACTOR_ONE, VK_BLEND_FACTOR_ONE);
}

void draw_fountain(const std::string& path) {
    Canvas canvas;

    // 4. Parameters start at the defaults in the effect. `pack` adds the GPU's padding, and `Slot` has the bindings.
    fountain::Params params;
    params.stretch.velocity_scale = 0.06f;
    const Bindings bindings =
        canvas.bind({upload_block(canvas, host::Slot::camera, host::pack(make_camera<fountain::Camera>())),
                     upload_block(canvas, host::Slot::params, host::pack(params))});

    const std::vector<host::Vertex> vertices = make_vertices();
    VkBuffer vertex_buffer = canvas.upload(std::as_bytes(std::span(vertices)), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    VkPipeline pipeline = make_pipeline(canvas, bindings.layout);
    const auto record = [&](VkCommandBuffer commands) {
        constexpr VkPipelineBindPoint graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
        const VkDeviceSize offset = 0;
        vkCmdBindPipeline(commands, graphics, pipeline);
        vkCmdBindDescriptorSets(commands, graphics, bindings.layout, 0, 1, &bindings.set, 0, nullptr);
        vkCmdBindVertexBuffers(commands, 0, 1, &vertex_buffer, &offset);
        vkCmdDraw(commands, static_cast<uint32_t>(vertices.size()), 1, 0, 0);
    };
    canvas.draw(record, path);
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("usage: fountain OUT.ppm\n", stderr);
        return 2;
    }
    try {
        draw_fountain(argv[1]);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return 1;
    }
    return 0;
}
